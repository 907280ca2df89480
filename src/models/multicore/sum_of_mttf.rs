//! The deterministic sum-of-MTTFs approximation: at each step, the core with the shortest mean residual life fails
//! after exactly that time. With phases, it is the time that the schedule takes to use up the mean residual wear.

use super::ageing::Ageing;
use crate::physics::life::weibull_mean_residual;
use ordered_float::OrderedFloat;

const TIE_TOLERANCE: f64 = 1e-9;

/// A sort key and its core.
type Entry = (OrderedFloat<f64>, usize);

pub fn sum_of_mttf(ageing: &Ageing) -> f64 {
    let Ageing { wear_rates, schedule, shape, .. } = ageing;
    let mut state = ageing.initial_state();
    let mut clocks = vec![0.0f64; ageing.group_count()];
    // A core's wear is its group's clock plus its offset. Each group's list is sorted by mean residual life: the most
    // worn core comes first for an increasing hazard, and the least worn for a decreasing hazard.
    let mut offsets = vec![0.0f64; ageing.cores];
    let key = |offset: f64, core: usize| (OrderedFloat(offset * (1.0 - shape)), core);
    let mut sets = vec![Vec::new(); clocks.len()];
    for (core, &group) in state.groups.iter().enumerate() {
        sets[usize::from(group)].push(key(0.0, core));
    }
    let mut now = 0.0;
    loop {
        let overload = schedule.next_overload(now, state.failures);
        if overload <= now {
            return now;
        }
        let profile = ageing.profiles_in(&state);
        let failure_time = |group: usize, core: usize| {
            let residual_wear = weibull_mean_residual(*shape, (clocks[group] + offsets[core]).max(0.0));
            wear_rates.time_after(profile(group), now, residual_wear, schedule)
        };
        let candidates: Vec<_> = sets
            .iter()
            .enumerate()
            .filter_map(|(group, set)| set.first().map(|&first| (group, first, failure_time(group, first.1))))
            .collect();
        let time = candidates.iter().map(|first| first.2).fold(f64::INFINITY, f64::min);
        if overload <= time {
            return overload;
        }
        let tied = |failure_time: f64| failure_time - now <= (time - now) * (1.0 + TIE_TOLERANCE);
        let mut failing = usize::MAX;
        for (group, first, _) in candidates.into_iter().filter(|first| tied(first.2)) {
            let is_tied = |&(_, core): &Entry| tied(failure_time(group, core));
            let later = &sets[group][sets[group].partition_point(|entry| entry.0 <= first.0)..];
            // On a chip that barely heats, thousands of cores may tie, so the last is found by binary search.
            let also_tied =
                if later.first().is_some_and(is_tied) { later.partition_point(is_tied) } else { 0 };
            failing =
                later[..also_tied].iter().fold(failing.min(first.1), |lowest, &(_, core)| lowest.min(core));
        }
        for (group, clock) in clocks.iter_mut().enumerate() {
            *clock += wear_rates.wear_between(profile(group), now, time, schedule);
        }
        now = time;
        remove(&mut sets[usize::from(state.groups[failing])], key(offsets[failing], failing));
        ageing.fail(&mut state, failing, |core, from| {
            remove(&mut sets[from], key(offsets[core], core));
            offsets[core] += clocks[from] - clocks[from - 1];
            let (set, entry) = (&mut sets[from - 1], key(offsets[core], core));
            set.insert(set.partition_point(|other| *other < entry), entry);
        });
    }
}

fn remove(set: &mut Vec<Entry>, entry: Entry) {
    set.remove(set.partition_point(|other| *other < entry));
}
