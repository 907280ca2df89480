//! Root finding on the positive reals.

#[allow(deprecated)]
pub use crate::compat::aliases::roots::*;

const MAX_LOG: f64 = 690.0;

/// Returns the x > 0 at which the decreasing function `f` equals `level`, to a relative 1e-10, starting at `guess`.
///
/// Uses the Illinois variant of false position (regula falsi) in ln x.
pub fn find_root_decreasing(f: impl Fn(f64) -> f64, level: f64, guess: f64) -> f64 {
    let residual = |log: f64| f(libm::exp(log)) - level;
    let start = libm::log(guess);
    let mut near = (start, residual(start));
    let mut step = if near.1 > 0.0 { 0.5 } else { -0.5 };
    let mut far = near;
    while (far.1 > 0.0) == (near.1 > 0.0) {
        if far.0.abs() >= MAX_LOG {
            return libm::exp(far.0);
        }
        near = far;
        let next = (far.0 + step).clamp(-MAX_LOG, MAX_LOG);
        far = (next, residual(next));
        step *= 2.0;
    }
    for _ in 0..200 {
        if (far.0 - near.0).abs() < 1e-10 || far.1 == 0.0 {
            break;
        }
        let next = far.0 - far.1 * (far.0 - near.0) / (far.1 - near.1);
        let found = (next, residual(next));
        near = if (found.1 > 0.0) == (far.1 > 0.0) { (near.0, near.1 / 2.0) } else { far };
        far = found;
    }
    libm::exp(far.0)
}

/// Returns the smallest x > 0 at which a monotone predicate `holds`, to a relative 1e-10, starting at `guess`.
///
/// Uses bisection in ln x, which is robust to discontinuities and to ranges of many decades.
pub(crate) fn find_threshold(holds: &dyn Fn(f64) -> bool, guess: f64) -> f64 {
    let holds_at = |log: f64| holds(libm::exp(log));
    let mut near = libm::log(guess).clamp(-MAX_LOG, MAX_LOG);
    let holds_at_guess = holds_at(near);
    let mut step = if holds_at_guess { -0.5 } else { 0.5 };
    let mut far = near + step;
    while holds_at(far) == holds_at_guess {
        if far.abs() >= MAX_LOG {
            return libm::exp(far);
        }
        step *= 2.0;
        (near, far) = (far, (far + step).clamp(-MAX_LOG, MAX_LOG));
    }
    let (mut before, mut after) = if holds_at_guess { (far, near) } else { (near, far) };
    while after - before > 1e-10 {
        let middle = (before + after) / 2.0;
        if holds_at(middle) { after = middle } else { before = middle }
    }
    libm::exp(after)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_jump_from_either_side() {
        for (jump, guess) in [(3e-80, 1.0), (7.0, 1e-9), (7.0, 7.0)] {
            let found = find_threshold(&|x| x >= jump, guess);
            assert!(found >= jump && found < jump * (1.0 + 1e-9), "{found}");
        }
    }

    #[test]
    fn finds_weibull_quantiles_from_a_poor_guess() {
        for shape in [0.1, 1.0, 100.0] {
            for level in [0.999f64, 0.5, 0.001] {
                let found = find_root_decreasing(|t| (-t.powf(shape)).exp(), level, 40.0);
                assert!((found / (-level.ln()).powf(1.0 / shape) - 1.0).abs() < 1e-8, "{shape} {level}");
            }
        }
    }
}
