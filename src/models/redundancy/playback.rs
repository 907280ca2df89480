//! One sample path, core by core, for playback. The Monte Carlo simulation does not track which core fails.

use super::system::System;
use crate::fields::Problems;
use crate::lifetime::{Event, EventKind, SamplePath};
use crate::sampling::Stream;

/// The cost is quadratic, because each failure scans every core.
const MAX_CORES: usize = 1024;

/// Simulates one sample path. The lowest-numbered cores start active, and spares are activated in index order.
pub fn sample_path(system: &System, mut random: Stream) -> Result<SamplePath, Problems> {
    if system.cores > MAX_CORES {
        return Err(Problems::one("cores", "A life is played for at most 1,024 cores."));
    }
    // The remaining wear to failure of each core. It is infinite for a failed core, which is thus never chosen again.
    let mut remaining_wear: Vec<f64> =
        (0..system.cores).map(|_| system.law.wear_at(random.exponential())).collect();
    let (mut next_spare, mut failed, mut time, mut events) = (system.active, 0, 0.0, Vec::new());
    let mut needs_spare = false;
    while failed < system.state_count() {
        let mut record =
            |time, unit, kind| events.push(Event { time, unit, kind, module: None, direction: None });
        if needs_spare && next_spare < system.cores {
            let spare = next_spare;
            next_spare += 1;
            if remaining_wear[spare].is_finite() {
                needs_spare = random.uniform() > system.switch_success;
                record(time, spare, if needs_spare { EventKind::Fails } else { EventKind::Starts });
                if needs_spare {
                    (remaining_wear[spare], failed) = (f64::INFINITY, failed + 1);
                }
            }
            continue;
        }
        let rate =
            |core: usize| if core < next_spare { system.wear_rate(failed) } else { 1.0 / system.scale_spare };
        let (mut next, mut wait) = (0, f64::INFINITY);
        for (core, remaining_wear) in remaining_wear.iter().enumerate() {
            if remaining_wear / rate(core) < wait {
                (next, wait) = (core, remaining_wear / rate(core));
            }
        }
        remaining_wear.iter_mut().enumerate().for_each(|(core, remaining_wear)| {
            *remaining_wear = (*remaining_wear - wait * rate(core)).max(0.0)
        });
        time += wait;
        record(time, next, EventKind::Fails);
        (remaining_wear[next], failed, needs_spare) = (f64::INFINITY, failed + 1, next < next_spare);
    }
    Ok(SamplePath::from_events(events, "Too few cores are left."))
}
