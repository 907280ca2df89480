//! Where a falling function crosses a level.

/// The positive x at which the falling function `f` passes `level`, to a relative 1e-10, searched from `guess`.
///
/// False position in ln x, with the Illinois rule against a stuck end.
pub fn falling_crossing(f: impl Fn(f64) -> f64, level: f64, guess: f64) -> f64 {
    const LARGEST_LOG: f64 = 690.0;
    let excess = |log: f64| f(libm::exp(log)) - level;
    let start = libm::log(guess);
    let mut near = (start, excess(start));
    let mut stride = if near.1 > 0.0 { 0.5 } else { -0.5 };
    let mut far = near;
    while (far.1 > 0.0) == (near.1 > 0.0) {
        if far.0.abs() >= LARGEST_LOG {
            return libm::exp(far.0);
        }
        near = far;
        let next = (far.0 + stride).clamp(-LARGEST_LOG, LARGEST_LOG);
        far = (next, excess(next));
        stride *= 2.0;
    }
    for _ in 0..200 {
        if (far.0 - near.0).abs() < 1e-10 || far.1 == 0.0 {
            break;
        }
        let next = far.0 - far.1 * (far.0 - near.0) / (far.1 - near.1);
        let found = (next, excess(next));
        near = if (found.1 > 0.0) == (far.1 > 0.0) { (near.0, near.1 / 2.0) } else { far };
        far = found;
    }
    libm::exp(far.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_weibull_quantiles_from_a_poor_guess() {
        for shape in [0.1, 1.0, 100.0] {
            for level in [0.999f64, 0.5, 0.001] {
                let found = falling_crossing(|t| (-t.powf(shape)).exp(), level, 40.0);
                assert!((found / (-level.ln()).powf(1.0 / shape) - 1.0).abs() < 1e-8, "{shape} {level}");
            }
        }
    }
}
