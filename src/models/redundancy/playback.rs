//! One sample path, core by core, for playback. The Monte Carlo simulation does not track which core fails.

use super::system::System;
use crate::fields::Problems;
use crate::lifetime::{Event, EventKind, Story};
use crate::sampling::Stream;

/// The cost is quadratic, because each failure scans every core.
const MOST_CORES: usize = 1024;

/// Simulates one sample path. The lowest-numbered cores start active, and spares are activated in index order.
pub fn story(system: &System, mut random: Stream) -> Result<Story, Problems> {
    if system.cores > MOST_CORES {
        return Err(Problems::one("cores", "A life is played for at most 1,024 cores."));
    }
    // The remaining wear to failure of each core. It is infinite for a failed core, which is thus never chosen again.
    let mut left: Vec<f64> = (0..system.cores).map(|_| system.law.wear_at(random.exponential())).collect();
    let (mut called, mut failed, mut time, mut events) = (system.active, 0, 0.0, Vec::new());
    let mut is_short = false;
    while failed < system.states() {
        let mut record =
            |time, unit, kind| events.push(Event { time, unit, kind, module: None, direction: None });
        if is_short && called < system.cores {
            let spare = called;
            called += 1;
            if left[spare].is_finite() {
                is_short = random.uniform() > system.switch_success;
                record(time, spare, if is_short { EventKind::Fails } else { EventKind::Starts });
                if is_short {
                    (left[spare], failed) = (f64::INFINITY, failed + 1);
                }
            }
            continue;
        }
        let rate = |core: usize| if core < called { system.rate(failed) } else { 1.0 / system.scale_spare };
        let (mut next, mut wait) = (0, f64::INFINITY);
        for (core, left) in left.iter().enumerate() {
            if left / rate(core) < wait {
                (next, wait) = (core, left / rate(core));
            }
        }
        left.iter_mut().enumerate().for_each(|(core, left)| *left = (*left - wait * rate(core)).max(0.0));
        time += wait;
        record(time, next, EventKind::Fails);
        (left[next], failed, is_short) = (f64::INFINITY, failed + 1, next < called);
    }
    Ok(Story::of_events(events, "Too few cores are left."))
}
