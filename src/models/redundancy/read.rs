//! Validates a scenario and converts it to a [`System`].

use super::fields::{LifeInput, RedundancyScenario};
use super::queue::Queue;
use super::system::System;
use crate::fields::{Diagnostics, NoticeCode, Refused, format_integer, format_number};
use crate::physics::life::LifeLaw;

/// The mean number of busy cores, and the path of the field at which to report problems with it.
struct Load<'a> {
    busy_cores: f64,
    path: &'a str,
    queue: Option<Queue>,
}

fn read_load<'a>(
    scenario: &'a RedundancyScenario,
    diagnostics: &mut Diagnostics,
) -> Result<Load<'a>, Refused> {
    let RedundancyScenario { load, queue, .. } = scenario;
    if load.is_given() && queue.is_given() {
        diagnostics.refuse(load, "Give either load or queue, not both: the queue sets the load.");
    }
    if let Some(busy_cores) = load.value()? {
        return Ok(Load { busy_cores, path: load.path(), queue: None });
    }
    let Some(input) = queue.get()? else {
        return Err(diagnostics.refuse(load, "Missing. Give the mean number of busy cores, or a queue."));
    };
    let queue = Queue::read(input)?;
    Ok(Load { busy_cores: queue.load(), path: input.arrival_rate.path(), queue: Some(queue) })
}

fn read_law(life: &LifeInput, diagnostics: &mut Diagnostics) -> Result<LifeLaw, Refused> {
    Ok(match life {
        LifeInput::Weibull(weibull) => LifeLaw::Weibull { shape: weibull.shape.value()? },
        LifeInput::Exponential(_) => LifeLaw::EXPONENTIAL,
        LifeInput::Lognormal(lognormal) => LifeLaw::Lognormal { sigma: lognormal.sigma.value()? },
        LifeInput::LinearFailureRate(linear) => {
            let (a, b) = (linear.a.value()?, linear.b.value()?);
            if a.max(b) < 1e-15 {
                diagnostics
                    .refuse(&linear.b, "With a and b both zero (or under 1e-15), a core can never fail.");
            }
            LifeLaw::LinearFailureRate { a, b }
        }
    })
}

pub fn read_system(
    scenario: &RedundancyScenario,
    diagnostics: &mut Diagnostics,
) -> Result<(System, Option<Queue>), Refused> {
    let load = read_load(scenario, diagnostics);
    let (cores, required) = (scenario.cores.value(), scenario.required.value());
    let active = scenario.active.value().and_then(|active| active.map_or(cores, Ok));
    let format_count = |number: usize| format_integer(number as u64);
    if let (Ok(cores), Ok(active)) = (cores, active)
        && active > cores
    {
        let message = format!(
            "Must be at most the {} cores on the chip, not {}.",
            format_count(cores),
            format_count(active)
        );
        diagnostics.refuse(&scenario.active, message);
    }
    if let (Ok(active), Ok(required)) = (active, required)
        && required > active
    {
        let message = format!(
            "Must be at most the {} cores active at the start, not {}.",
            format_count(active),
            format_count(required)
        );
        diagnostics.refuse(&scenario.required, message);
    }
    if let (Ok(load), Ok(required)) = (&load, required)
        && load.busy_cores > required as f64 * (1.0 + 1e-12)
    {
        let message = format!(
            "A load of {} is more than the {} cores needed can carry.",
            format_number(load.busy_cores),
            format_count(required)
        );
        diagnostics.problems.add(load.path, message);
    }
    let law = scenario.life.get().and_then(|life| read_law(life, diagnostics));
    let (load, required) = (load?, required?);
    let (cores, active) = (cores?, active?);
    // A design search adds spares even if the scenario has none.
    let has_spares = active < cores || scenario.design_search.is_given();
    let system = System {
        cores,
        active,
        required,
        load: load.busy_cores.min(required as f64),
        law: law?,
        scale_busy: scenario.scale_busy.value()?,
        scale_idle: scenario.scale_idle.value()?,
        scale_spare: scenario.scale_spare.value_if(has_spares)?,
        switch_success: scenario.switch_success.value_if(has_spares)?,
    };
    if system.scale_idle.is_infinite() && system.load / system.scale_busy < 1e-30 {
        diagnostics
            .problems
            .add(load.path, "With no load, and no ageing while idle, this chip can never fail.");
    }
    diagnostics.ensure_no_problems()?;
    check_idle_scales(&system, scenario, diagnostics);
    Ok((system, load.queue))
}

fn check_idle_scales(system: &System, scenario: &RedundancyScenario, diagnostics: &mut Diagnostics) {
    if system.scale_idle < system.scale_busy {
        let message = "Idle cores age faster than busy ones here, because scaleIdle is below scaleBusy.";
        diagnostics.notice(NoticeCode::RestAgesFaster, &scenario.scale_idle, message);
    }
    if system.spares_age() && system.scale_spare < system.scale_busy {
        let message =
            "Waiting spares age faster than busy cores here, because scaleSpare is below scaleBusy.";
        diagnostics.notice(NoticeCode::RestAgesFaster, &scenario.scale_spare, message);
    }
}
