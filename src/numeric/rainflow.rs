//! Rainflow cycle counting of a periodic signal by the four-point method. Only the residue is stored.

/// One closed cycle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycle {
    /// Peak-to-valley range.
    pub range: f64,
    /// Time between the peak and the valley.
    pub duration: f64,
}

#[derive(Clone, Copy)]
struct Reversal {
    time: f64,
    value: f64,
}

#[derive(Clone, Default)]
pub struct Rainflow {
    /// The residue: alternating peaks and valleys not yet in a closed cycle. The last one is provisional.
    residue: Vec<Reversal>,
}

impl Rainflow {
    /// Adds the next sample, and calls `on_cycle` for each cycle that it closes.
    pub fn add(&mut self, time: f64, value: f64, on_cycle: &mut dyn FnMut(Cycle)) {
        match self.residue[..] {
            [.., last] if last.value == value => return,
            [.., before, last] if (last.value > before.value) == (value > last.value) => {
                self.residue.truncate(self.residue.len() - 1)
            }
            _ => {}
        }
        self.residue.push(Reversal { time, value });
        while let [.., first, second, third, fourth] = self.residue[..] {
            let range = (second.value - third.value).abs();
            if range > (first.value - second.value).abs() || range > (third.value - fourth.value).abs() {
                break;
            }
            on_cycle(Cycle { range, duration: third.time - second.time });
            self.residue.truncate(self.residue.len() - 3);
            self.residue.push(fourth);
        }
    }

    /// Counts the cycles in the residue, from its highest peak to the same peak one `period` later.
    pub fn count_residue(&self, period: f64, on_cycle: &mut dyn FnMut(Cycle)) {
        let indices = 0..self.residue.len();
        let Some(top) = indices.max_by(|&a, &b| self.residue[a].value.total_cmp(&self.residue[b].value))
        else {
            return;
        };
        let mut wrapped = Self::default();
        for (part, delay) in [(&self.residue[top..], 0.0), (&self.residue[..=top], period)] {
            part.iter().for_each(|reversal| wrapped.add(reversal.time + delay, reversal.value, on_cycle));
        }
        if let [highest, lowest, _] = wrapped.residue[..] {
            on_cycle(Cycle { range: highest.value - lowest.value, duration: period / 2.0 });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ranges(signal: &[f64]) -> Vec<f64> {
        let (mut rainflow, mut ranges) = (Rainflow::default(), Vec::new());
        let mut on_cycle = |cycle: Cycle| ranges.push(cycle.range);
        for (time, &value) in signal.iter().enumerate() {
            rainflow.add(time as f64, value, &mut on_cycle);
        }
        rainflow.count_residue(signal.len() as f64, &mut on_cycle);
        ranges.sort_by(f64::total_cmp);
        ranges
    }

    #[test]
    fn astm_e1049_example_matches_from_any_start() {
        let mut signal = [-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0];
        for _ in 0..signal.len() {
            assert_eq!(ranges(&signal), [3.0, 4.0, 7.0, 9.0]);
            signal.rotate_left(1);
        }
    }

    #[test]
    fn ramps_and_plateaus_add_no_cycles() {
        assert_eq!(ranges(&[0.0, 1.0, 1.0, 2.0, 2.0, 0.0, 0.0, 2.0, 1.0]), [2.0, 2.0]);
        assert!(ranges(&[7.0, 7.0]).is_empty());
    }
}
