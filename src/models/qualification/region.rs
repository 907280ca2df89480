//! Profile-likelihood intervals.
//!
//! The points whose log-likelihood is within χ²/2 of the maximum form a convex confidence region. The profile interval
//! of any function of the parameters is its range over that region, so each end is found by a search on the boundary.

use super::likelihood::{Likelihood, Mle, Parameters, Point, step_along};
use crate::numeric::dot;
use crate::numeric::special::z_critical;

const MAX_ITERATIONS: usize = 80;
/// The finite-difference step, in standard errors.
const GRADIENT_STEP: f64 = 1e-5;
/// The tolerance on 1 − cos of the angle between the function's gradient and the boundary's normal. The resulting
/// error is about this fraction of the interval.
const TOLERANCE: f64 = 1e-7;

pub type Quantity<'a> = &'a dyn Fn(&Parameters) -> f64;

pub struct ConfidenceRegion<'a> {
    likelihood: &'a Likelihood,
    mle: &'a Mle,
    /// The distance to the boundary in standard errors, under the normal approximation.
    radius: f64,
}

/// A point on the region's boundary.
struct BoundaryPoint {
    direction: Point,
    /// The distance from the maximum, in multiples of `direction`.
    distance: f64,
    point: Point,
    normal: Point,
}

impl<'a> ConfidenceRegion<'a> {
    pub fn new(likelihood: &'a Likelihood, mle: &'a Mle, confidence: f64) -> Self {
        Self { likelihood, mle, radius: z_critical(confidence) }
    }

    /// Finds the boundary along `direction` by Newton's method, safeguarded by bisection.
    fn boundary_point(&self, direction: Point, mut distance: f64) -> BoundaryPoint {
        let level = self.mle.evaluation.value - self.radius * self.radius / 2.0;
        let (mut inside, mut outside, mut normal) = (0.0, f64::INFINITY, [0.0; 4]);
        for _ in 0..MAX_ITERATIONS {
            let evaluation = self.likelihood.evaluate(&step_along(self.mle.point, &direction, distance));
            let excess = evaluation.value - level;
            normal = evaluation.gradient.map(|slope| -slope);
            if excess.abs() < 1e-9 + 1e-13 * level.abs() {
                inside = distance;
                break;
            }
            *(if excess > 0.0 { &mut inside } else { &mut outside }) = distance;
            let next = distance + excess / dot(&normal, &direction);
            // Far outside the region a Weibull log-likelihood falls so steeply that Newton steps are too short.
            let accept_newton = excess > -10.0 && inside < next && next < outside.min(4.0 * distance);
            distance = if accept_newton { next } else { ((inside + outside) / 2.0).min(4.0 * distance) };
        }
        BoundaryPoint {
            direction,
            distance: inside,
            point: step_along(self.mle.point, &direction, inside),
            normal,
        }
    }

    /// Returns the direction of steepest ascent for `gradient` in the covariance metric, one standard error long.
    fn ascent_direction(&self, gradient: Point) -> Point {
        let direction = self.mle.covariance_times(gradient);
        let length = dot(&direction, &gradient).sqrt();
        direction.map(|component| component / length)
    }

    /// Returns the parameters that maximise `quantity` over the region.
    pub fn argmax(&self, quantity: Quantity) -> Parameters {
        let value = |point: &Point| quantity(&self.likelihood.parameters(point));
        let gradient = |point: &Point| -> Point {
            std::array::from_fn(|unknown| {
                let step = GRADIENT_STEP * self.mle.variance(unknown).sqrt();
                let [mut before, mut after] = [*point; 2];
                before[unknown] -= step;
                after[unknown] += step;
                if self.likelihood.is_free(unknown) { (value(&after) - value(&before)) / step } else { 0.0 }
            })
        };
        let start = self.ascent_direction(gradient(&self.mle.point));
        if !start.iter().all(|component| component.is_finite()) {
            return self.likelihood.parameters(&self.mle.point);
        }
        let (mut best, mut step_size) = (self.boundary_point(start, self.radius), 1.0f64);
        for _ in 0..MAX_ITERATIONS {
            let best_gradient = gradient(&best.point);
            let (ascent, normal) = (self.ascent_direction(best_gradient), self.ascent_direction(best.normal));
            if !(1.0 - dot(&best_gradient, &normal) / dot(&best_gradient, &ascent) > TOLERANCE
                && step_size > 1e-6)
            {
                break;
            }
            let next = self.boundary_point(
                step_along(best.direction, &step_along(ascent, &normal, -1.0), step_size),
                best.distance,
            );
            if value(&next.point) > value(&best.point) {
                (best, step_size) = (next, 1.25 * step_size);
            } else {
                step_size /= 3.0;
            }
        }
        self.likelihood.parameters(&best.point)
    }
}
