//! Adaptive Gauss–Kronrod quadrature.

/// The G7–K15 rule, as (non-negative node, Kronrod weight, Gauss weight).
const RULE: [(f64, f64, f64); 8] = [
    (0.0, 0.209_482_141_084_727_83, 0.417_959_183_673_469_4),
    (0.207_784_955_007_898_47, 0.204_432_940_075_298_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_4, 0.381_830_050_505_118_9),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.741_531_185_599_394_4, 0.140_653_259_715_525_92, 0.279_705_391_489_276_67),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_18, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_55, 0.129_484_966_168_869_7),
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_22, 0.0),
];
const FIRST_PIECES: usize = 16;
const MOST_PIECES: usize = 400;

struct Piece {
    from: f64,
    to: f64,
    value: f64,
    error: f64,
}

fn piece(f: &dyn Fn(f64) -> f64, from: f64, to: f64) -> Piece {
    let (centre, half) = ((from + to) / 2.0, (to - from) / 2.0);
    let (mut fine, mut rough) = (0.0, 0.0);
    for (node, kronrod, gauss) in RULE {
        let sum = if node == 0.0 { f(centre) } else { f(centre - half * node) + f(centre + half * node) };
        fine += kronrod * sum * half;
        rough += gauss * sum * half;
    }
    Piece { from, to, value: fine, error: (fine - rough).abs() }
}

/// Returns the integral and an error estimate. Bisects the subinterval with the largest error until the total error is
/// within the relative `tolerance`, or there are `MOST_PIECES` subintervals.
pub fn integrate(f: &dyn Fn(f64) -> f64, from: f64, to: f64, tolerance: f64) -> (f64, f64) {
    let edge = |index: usize| from + (to - from) * index as f64 / FIRST_PIECES as f64;
    let mut pieces: Vec<Piece> =
        (0..FIRST_PIECES).map(|index| piece(f, edge(index), edge(index + 1))).collect();
    loop {
        let (value, error) =
            pieces.iter().fold((0.0, 0.0), |sum, piece| (sum.0 + piece.value, sum.1 + piece.error));
        if !(error > tolerance * f64::abs(value)) || pieces.len() >= MOST_PIECES {
            return (value, error);
        }
        let worst =
            (0..pieces.len()).max_by(|&a, &b| pieces[a].error.total_cmp(&pieces[b].error)).unwrap_or(0);
        let Piece { from, to, .. } = pieces.swap_remove(worst);
        pieces.extend([piece(f, from, (from + to) / 2.0), piece(f, (from + to) / 2.0, to)]);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_kink_is_integrated_within_the_error_given() {
        let (value, error) = super::integrate(&|x: f64| (x - 0.3).abs() + x.exp(), 0.0, 1.0, 1e-12);
        assert!((value - (0.29 + 1f64.exp_m1())).abs() <= error + 1e-15 && error < 1e-11);
    }
}
