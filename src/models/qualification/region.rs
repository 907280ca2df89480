//! Profile-likelihood intervals.
//!
//! The points whose log-likelihood is within χ²/2 of the maximum form a convex confidence region. The profile interval
//! of any function of the parameters is its range over that region, so each end is found by a search on the boundary.

use super::likelihood::{Likelihood, Parameters, Peak, Point, moved};
use crate::numeric::dot;
use crate::numeric::special::normal_factor;

const MOST_MOVES: usize = 80;
/// The finite-difference step, in standard errors.
const GRADIENT_STEP: f64 = 1e-5;
/// The tolerance on 1 − cos of the angle between the function's gradient and the boundary's normal. The resulting
/// error is about this fraction of the interval.
const TOLERANCE: f64 = 1e-7;

pub type Figure<'a> = &'a dyn Fn(&Parameters) -> f64;

pub struct Region<'a> {
    likelihood: &'a Likelihood,
    peak: &'a Peak,
    /// The distance to the boundary in standard errors, under the normal approximation.
    radius: f64,
}

/// A point on the region's boundary.
struct Edge {
    direction: Point,
    /// The distance from the maximum, in multiples of `direction`.
    distance: f64,
    point: Point,
    outward: Point,
}

impl<'a> Region<'a> {
    pub fn new(likelihood: &'a Likelihood, peak: &'a Peak, confidence: f64) -> Self {
        Self { likelihood, peak, radius: normal_factor(confidence) }
    }

    /// Finds the boundary along `direction` by Newton's method, safeguarded by bisection.
    fn edge(&self, direction: Point, mut distance: f64) -> Edge {
        let level = self.peak.slopes.value - self.radius * self.radius / 2.0;
        let (mut inside, mut outside, mut outward) = (0.0, f64::INFINITY, [0.0; 4]);
        for _ in 0..MOST_MOVES {
            let there = self.likelihood.at(&moved(self.peak.point, &direction, distance));
            let excess = there.value - level;
            outward = there.gradient.map(|slope| -slope);
            if excess.abs() < 1e-9 + 1e-13 * level.abs() {
                inside = distance;
                break;
            }
            *(if excess > 0.0 { &mut inside } else { &mut outside }) = distance;
            let next = distance + excess / dot(&outward, &direction);
            // Far outside the region a Weibull log-likelihood falls so steeply that Newton steps are too short.
            let is_sound = excess > -10.0 && inside < next && next < outside.min(4.0 * distance);
            distance = if is_sound { next } else { ((inside + outside) / 2.0).min(4.0 * distance) };
        }
        Edge { direction, distance: inside, point: moved(self.peak.point, &direction, inside), outward }
    }

    /// Returns the direction of steepest ascent for `gradient` in the covariance metric, one standard error long.
    fn steepest(&self, gradient: Point) -> Point {
        let direction = self.peak.covariance_times(gradient);
        let length = dot(&direction, &gradient).sqrt();
        direction.map(|part| part / length)
    }

    /// Returns the parameters that maximise `figure` over the region.
    pub fn greatest(&self, figure: Figure) -> Parameters {
        let value = |point: &Point| figure(&self.likelihood.parameters(point));
        let gradient = |point: &Point| -> Point {
            std::array::from_fn(|unknown| {
                let step = GRADIENT_STEP * self.peak.variance(unknown).sqrt();
                let [mut before, mut after] = [*point; 2];
                before[unknown] -= step;
                after[unknown] += step;
                if self.likelihood.is_free(unknown) { (value(&after) - value(&before)) / step } else { 0.0 }
            })
        };
        let start = self.steepest(gradient(&self.peak.point));
        if !start.iter().all(|part| part.is_finite()) {
            return self.likelihood.parameters(&self.peak.point);
        }
        let (mut best, mut stride) = (self.edge(start, self.radius), 1.0f64);
        for _ in 0..MOST_MOVES {
            let uphill = gradient(&best.point);
            let (wanted, normal) = (self.steepest(uphill), self.steepest(best.outward));
            if !(1.0 - dot(&uphill, &normal) / dot(&uphill, &wanted) > TOLERANCE && stride > 1e-6) {
                break;
            }
            let next = self.edge(moved(best.direction, &moved(wanted, &normal, -1.0), stride), best.distance);
            if value(&next.point) > value(&best.point) {
                (best, stride) = (next, 1.25 * stride);
            } else {
                stride /= 3.0;
            }
        }
        self.likelihood.parameters(&best.point)
    }
}
