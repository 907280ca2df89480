//! Distributes a total among its parts, which in a McPAT report seldom sum to it.

/// A remainder below this fraction of the total area is rounding error.
const MIN_REMAINDER: f64 = 1e-3;
/// In mm². McPAT prints units that the chip does not have with a near-zero area.
const MIN_AREA: f64 = 1e-8;

#[derive(Clone)]
pub struct Part {
    pub name: String,
    /// In mm².
    pub area: f64,
    pub watts: f64,
}

impl Part {
    pub fn is_present(&self) -> bool {
        self.area >= MIN_AREA
    }

    /// Returns one of `count` equal parts.
    pub fn split(&self, count: usize) -> Self {
        Self { name: self.name.clone(), area: self.area / count as f64, watts: self.watts / count as f64 }
    }

    /// Returns the area and power that remain after subtracting `parts`. Either may be negative.
    pub fn minus(&self, parts: &[Self]) -> Self {
        let mut rest = self.clone();
        for part in parts {
            rest.area -= part.area;
            rest.watts -= part.watts;
        }
        rest
    }

    /// Appends a part with the area and power that `parts` do not account for, unless that area is negligible.
    pub fn add_remainder(&self, parts: &mut Vec<Self>, name: &str) {
        let rest = self.minus(parts);
        if rest.area > MIN_REMAINDER * self.area {
            parts.push(Self { name: name.into(), area: rest.area, watts: rest.watts.max(0.0) });
        }
    }

    /// Drops absent parts from `groups`, and scales the others so that their area and power sum to those of `self`.
    pub fn distribute_over(&self, groups: &mut [Vec<Self>]) {
        let (mut area, mut watts) = (0.0, 0.0);
        for parts in groups.iter_mut() {
            parts.retain(Self::is_present);
            for part in parts {
                area += part.area;
                watts += part.watts;
            }
        }
        for part in groups.iter_mut().flatten() {
            part.watts = self.watts * if watts > 0.0 { part.watts / watts } else { part.area / area };
            part.area *= self.area / area;
        }
    }
}
