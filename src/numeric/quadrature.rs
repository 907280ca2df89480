//! Adaptive Gauss–Kronrod quadrature.

/// The G7–K15 rule, as (non-negative node, Kronrod weight, Gauss weight).
const GAUSS_KRONROD_RULE: [(f64, f64, f64); 8] = [
    (0.0, 0.209_482_141_084_727_83, 0.417_959_183_673_469_4),
    (0.207_784_955_007_898_47, 0.204_432_940_075_298_9, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_4, 0.381_830_050_505_118_9),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.741_531_185_599_394_4, 0.140_653_259_715_525_92, 0.279_705_391_489_276_67),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_18, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_55, 0.129_484_966_168_869_7),
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_22, 0.0),
];
const INITIAL_SUBINTERVALS: usize = 16;
const MAX_SUBINTERVALS: usize = 400;

struct Subinterval {
    from: f64,
    to: f64,
    value: f64,
    error: f64,
}

fn apply_rule(f: &dyn Fn(f64) -> f64, from: f64, to: f64) -> Subinterval {
    let (centre, half) = ((from + to) / 2.0, (to - from) / 2.0);
    let (mut kronrod_sum, mut gauss_sum) = (0.0, 0.0);
    for (node, kronrod, gauss) in GAUSS_KRONROD_RULE {
        let sum = if node == 0.0 { f(centre) } else { f(centre - half * node) + f(centre + half * node) };
        kronrod_sum += kronrod * sum * half;
        gauss_sum += gauss * sum * half;
    }
    Subinterval { from, to, value: kronrod_sum, error: (kronrod_sum - gauss_sum).abs() }
}

/// Returns the integral and an error estimate. Bisects the subinterval with the largest error until the total error is
/// within the relative `tolerance`, or there are `MAX_SUBINTERVALS` subintervals.
pub fn integrate(f: &dyn Fn(f64) -> f64, from: f64, to: f64, tolerance: f64) -> (f64, f64) {
    let edge = |index: usize| from + (to - from) * index as f64 / INITIAL_SUBINTERVALS as f64;
    let mut subintervals: Vec<Subinterval> =
        (0..INITIAL_SUBINTERVALS).map(|index| apply_rule(f, edge(index), edge(index + 1))).collect();
    loop {
        let (value, error) = subintervals
            .iter()
            .fold((0.0, 0.0), |sum, subinterval| (sum.0 + subinterval.value, sum.1 + subinterval.error));
        if !(error > tolerance * f64::abs(value)) || subintervals.len() >= MAX_SUBINTERVALS {
            return (value, error);
        }
        let worst = (0..subintervals.len())
            .max_by(|&a, &b| subintervals[a].error.total_cmp(&subintervals[b].error))
            .unwrap_or(0);
        let Subinterval { from, to, .. } = subintervals.swap_remove(worst);
        subintervals.extend([apply_rule(f, from, (from + to) / 2.0), apply_rule(f, (from + to) / 2.0, to)]);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn error_estimate_bounds_error_at_kink() {
        let (value, error) = super::integrate(&|x: f64| (x - 0.3).abs() + x.exp(), 0.0, 1.0, 1e-12);
        assert!((value - (0.29 + 1f64.exp_m1())).abs() <= error + 1e-15 && error < 1e-11);
    }
}
