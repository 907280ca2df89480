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
    open: Vec<Reversal>,
}

impl Rainflow {
    /// Adds the next sample, and calls `count` for each cycle that it closes.
    pub fn add(&mut self, time: f64, value: f64, count: &mut dyn FnMut(Cycle)) {
        match self.open[..] {
            [.., last] if last.value == value => return,
            [.., before, last] if (last.value > before.value) == (value > last.value) => {
                self.open.truncate(self.open.len() - 1)
            }
            _ => {}
        }
        self.open.push(Reversal { time, value });
        while let [.., first, second, third, fourth] = self.open[..] {
            let range = (second.value - third.value).abs();
            if range > (first.value - second.value).abs() || range > (third.value - fourth.value).abs() {
                break;
            }
            count(Cycle { range, duration: third.time - second.time });
            self.open.truncate(self.open.len() - 3);
            self.open.push(fourth);
        }
    }

    /// Counts the cycles in the residue, from its highest peak to the same peak one `period` later.
    pub fn close(&self, period: f64, count: &mut dyn FnMut(Cycle)) {
        let places = 0..self.open.len();
        let Some(top) = places.max_by(|&a, &b| self.open[a].value.total_cmp(&self.open[b].value)) else {
            return;
        };
        let mut round = Self::default();
        for (part, delay) in [(&self.open[top..], 0.0), (&self.open[..=top], period)] {
            part.iter().for_each(|reversal| round.add(reversal.time + delay, reversal.value, count));
        }
        if let [highest, lowest, _] = round.open[..] {
            count(Cycle { range: highest.value - lowest.value, duration: period / 2.0 });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ranges(signal: &[f64]) -> Vec<f64> {
        let (mut rainflow, mut ranges) = (Rainflow::default(), Vec::new());
        let mut count = |cycle: Cycle| ranges.push(cycle.range);
        for (time, &value) in signal.iter().enumerate() {
            rainflow.add(time as f64, value, &mut count);
        }
        rainflow.close(signal.len() as f64, &mut count);
        ranges.sort_by(f64::total_cmp);
        ranges
    }

    #[test]
    fn the_example_of_astm_e1049_has_its_four_cycles_wherever_it_starts() {
        let mut signal = [-2.0, 1.0, -3.0, 5.0, -1.0, 3.0, -4.0, 4.0];
        for _ in 0..signal.len() {
            assert_eq!(ranges(&signal), [3.0, 4.0, 7.0, 9.0]);
            signal.rotate_left(1);
        }
    }

    #[test]
    fn ramps_and_plateaus_are_no_cycles() {
        assert_eq!(ranges(&[0.0, 1.0, 1.0, 2.0, 2.0, 0.0, 0.0, 2.0, 1.0]), [2.0, 2.0]);
        assert!(ranges(&[7.0, 7.0]).is_empty());
    }
}
