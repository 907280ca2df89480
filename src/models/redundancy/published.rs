//! MTTFs published by Huang and Xu, shown for comparison. No computation uses them.

use super::system::System;
use crate::physics::life::LifeLaw;
use serde::Serialize;

/// A published MTTF.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct PublishedFigure {
    /// The paper and its table.
    pub source: &'static str,
    /// In years.
    pub mttf: f64,
}

/// One column of a published table, with 32 cores required. Rows are (extra active cores, spares, MTTF in years).
struct Column {
    source: &'static str,
    law: LifeLaw,
    load: f64,
    scales: [f64; 2],
    rows: &'static [(usize, usize, f64)],
}

const WEIBULL: LifeLaw = LifeLaw::Weibull { shape: 4.0 };
const LINEAR: LifeLaw = LifeLaw::LinearFailureRate { a: 0.03, b: 0.15 };

macro_rules! table_4 {
    ($law:expr, $idle:expr, [$a:expr, $b:expr, $c:expr, $d:expr]) => {
        Column {
            source: "Huang and Xu 2008, Table 4",
            law: $law,
            load: 20.0,
            scales: [3.0, $idle],
            rows: &[(2, 0, $a), (0, 2, $b), (4, 0, $c), (0, 4, $d)],
        }
    };
}

#[rustfmt::skip]
#[allow(clippy::approx_constant)]
const COLUMNS: &[Column] = &[
    Column { source: "Huang and Xu 2010, Table I", law: LifeLaw::EXPONENTIAL, load: 10.0, scales: [7.0, 7.0], rows: &[
        (0, 0, 0.2188), (1, 0, 0.4309), (0, 1, 0.4376), (2, 0, 0.6368), (1, 1, 0.6430), (0, 2, 0.6564),
        (3, 0, 0.8368), (2, 1, 0.8427), (1, 2, 0.8551), (0, 3, 0.8752),
        (4, 0, 1.0312), (3, 1, 1.0368), (2, 2, 1.0486), (1, 3, 1.0672), (0, 4, 1.0940),
    ] },
    Column { source: "Huang and Xu 2010, Table II", law: WEIBULL, load: 10.0, scales: [3.0, 10.0], rows: &[
        (0, 0, 2.2039), (1, 0, 2.7727), (0, 1, 2.7656), (2, 0, 3.1453), (1, 1, 3.1377), (0, 2, 3.1213),
        (3, 0, 3.4025), (2, 1, 3.4368), (1, 2, 3.3855), (0, 3, 3.3588),
        (4, 0, 3.5961), (3, 1, 3.6219), (2, 2, 3.5995), (1, 3, 3.5426), (0, 4, 3.4658),
    ] },
    Column { source: "Huang and Xu 2008, Tables 2 and 3", law: WEIBULL, load: 10.0, scales: [3.0, 10.0], rows: &[
        (0, 0, 2.2039), (1, 0, 2.7726), (2, 0, 3.0915), (3, 0, 3.2167), (4, 0, 3.2864),
        (0, 1, 2.7656), (0, 2, 3.0812), (0, 3, 3.1778), (0, 4, 3.2356),
    ] },
    Column { source: "Huang and Xu 2008, Tables 2 and 3", law: LINEAR, load: 10.0, scales: [3.0, 10.0], rows: &[
        (0, 0, 1.8572), (1, 0, 2.9830), (2, 0, 3.8605), (3, 0, 4.5264), (4, 0, 5.1456),
        (0, 1, 2.9991), (0, 2, 3.9101), (0, 3, 4.5980), (0, 4, 5.2128),
    ] },
    table_4!(WEIBULL, 3.0, [1.5039, 1.5314, 1.5046, 1.5577]),
    table_4!(WEIBULL, 5.0, [1.8232, 1.8227, 1.8521, 1.8545]),
    table_4!(WEIBULL, 10.0, [2.1497, 2.1133, 2.2305, 2.1715]),
    table_4!(WEIBULL, 15.0, [2.2930, 2.2488, 2.4432, 2.3103]),
    table_4!(WEIBULL, 25.0, [2.4265, 2.3484, 2.5771, 2.4266]),
    table_4!(WEIBULL, f64::INFINITY, [2.6258, 2.5309, 2.8376, 2.6261]),
    table_4!(LINEAR, 3.0, [1.9115, 1.9608, 2.1348, 2.3008]),
    table_4!(LINEAR, 5.0, [2.3197, 2.3314, 2.7122, 2.7899]),
    table_4!(LINEAR, 10.0, [2.7070, 2.7330, 3.3642, 3.4307]),
    table_4!(LINEAR, 15.0, [2.8697, 2.8851, 3.6529, 3.6015]),
    table_4!(LINEAR, 25.0, [3.0105, 3.0091, 3.9385, 3.8588]),
    table_4!(LINEAR, f64::INFINITY, [3.2424, 3.2146, 4.3590, 4.1881]),
];

/// Returns the published MTTFs for exactly this system.
pub fn published_figures(system: &System) -> Vec<PublishedFigure> {
    if system.required != 32 || system.spares_age() || system.switch_can_fail() {
        return Vec::new();
    }
    let conditions = (system.law, system.load, [system.scale_busy, system.scale_idle]);
    let columns = COLUMNS.iter().filter(|column| (column.law, column.load, column.scales) == conditions);
    let figure = |column: &Column| {
        let row = column.rows.iter().find(|row| (row.0, row.1) == (system.active - 32, system.spares()))?;
        Some(PublishedFigure { source: column.source, mttf: row.2 })
    };
    columns.filter_map(figure).collect()
}
