//! From a scenario to the chip under control, the controller's rules and the run's clock.

use super::controller::Rules;
use super::fields::{MOST_TILES, ManagementScenario, Policy};
use super::plant::Plant;
use super::run::Clock;
use super::traffic::Traffic;
use super::workload::{TracedWorkload, Workload};
use crate::fields::{Diagnostics, NoticeCode, Quantity, Refused, show};
use crate::models::die::{
    Die, HeatUse, LayoutInput, Tiling, TraceFile, refuse_two_dies, stated_sample_seconds, synthetic_shares,
};
use std::sync::Arc;

const MOST_BLOCKS: usize = 4096;
const MOST_STEPS: f64 = 200_000.0;

fn read_die(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Die, Refused> {
    let ManagementScenario { floorplan, synthetic, physics, .. } = scenario;
    refuse_two_dies(floorplan, synthetic, physics, diagnostics);
    // Here the power is always followed in time.
    physics.stack.heat.get()?.transient.get()?;
    let trace = scenario.power.get().ok().and_then(Option::as_ref);
    let layout = LayoutInput { floorplan, synthetic: synthetic.get(), trace, heat: HeatUse::InTime };
    let die = Die::read(&layout, physics, diagnostics)?;
    let blocks = die.plan.blocks.len();
    if blocks > MOST_BLOCKS {
        let message = format!("There are {blocks} blocks, and the limit for management is {MOST_BLOCKS}.");
        diagnostics.refuse(floorplan, message);
    }
    Ok(die)
}

/// Also gives weights for the blocks, by which each core and each tile's routers spread their power.
fn read_workload(
    scenario: &ManagementScenario,
    die: &Die,
    tiling: &Tiling,
    diagnostics: &mut Diagnostics,
) -> Result<(Arc<Workload>, Vec<f64>), Refused> {
    let has_floorplan = scenario.floorplan.is_given() || die.is_stack;
    let weights = if has_floorplan { vec![0.0; die.plan.blocks.len()] } else { synthetic_shares(&die.plan) };
    let Some(text) = scenario.power.get()? else {
        let workload = Workload::synthetic(scenario.workload.get()?, tiling.tiles.len(), diagnostics)?;
        return Ok((Arc::new(workload), weights));
    };
    let file = diagnostics.read_file(&scenario.power, |_| TraceFile::of(text, Quantity::Power))?;
    let stated = stated_sample_seconds(&file, &scenario.sample_seconds, die, diagnostics)?;
    let seconds = match file.seconds {
        Some(seconds) => seconds,
        None => stated.map_or_else(|| scenario.sample_seconds.value(), Ok)? * file.series.samples() as f64,
    };
    let traced = diagnostics.read_file(&scenario.power, |notices| {
        TracedWorkload::read((text, &file), seconds, has_floorplan, (die, tiling), notices)
    })?;
    Ok((traced.workload, traced.block_watts.unwrap_or(weights)))
}

pub fn read_plant(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Plant, Refused> {
    if scenario.power.is_given() && scenario.workload.is_given() {
        diagnostics.refuse(&scenario.workload, "Give a power trace or a synthetic workload, not both.");
    }
    let die = read_die(scenario, diagnostics)?;
    let threads = scenario.workload.get()?.threads.value()?.unwrap_or(0);
    let tiling = Tiling::read(
        &die,
        &scenario.tiles,
        MOST_TILES,
        &|tiling| threads <= tiling.tiles.len(),
        diagnostics,
    )?;
    let (workload, weights) = read_workload(scenario, &die, &tiling, diagnostics)?;
    let has_routers = tiling.tiles.iter().any(|tile| !tile.routers.is_empty());
    if !has_routers {
        let message = "No tile has a router block, so the traffic between threads heats nothing.";
        diagnostics.notice(NoticeCode::NoRouters, &scenario.physics.router_names, message);
    }
    let (traffic, threads) = (scenario.traffic.get()?, workload.threads);
    let seed = scenario.workload.get()?.seed.value()?;
    let patterns = tiling.patterns(&die, &weights);
    let is_by_block = (scenario.floorplan.is_given() || die.is_stack) && scenario.power.is_given();
    // A thread may move to a core that has no power in the trace.
    let idle_in_core = patterns[..tiling.tiles.len()].iter().flatten().filter(|(_, share)| *share == 0.0);
    let unpowered = idle_in_core.map(|&(block, _)| block).chain(tiling.shared.iter().copied());
    Ok(Plant {
        unpowered: unpowered.filter(|&block| is_by_block && weights[block] == 0.0).collect(),
        patterns,
        traffic: Traffic::new(
            &tiling,
            threads,
            seed,
            traffic.watts_per_flow.value_if(has_routers && threads > 1)?,
        ),
        idle_router_watts: traffic.idle_watts.value_if(has_routers && workload.columns == threads)?,
        thread_watts: workload.mean(0.0, workload.length())[..threads].iter().sum::<f64>() / threads as f64,
        die,
        tiling,
        workload,
    })
}

pub fn read_rules(scenario: &ManagementScenario) -> Result<Rules, Refused> {
    let policy = scenario.policy.value()?;
    Ok(Rules {
        policy,
        target: scenario.target.value()?,
        budget: scenario.loss_budget.value()?,
        period: scenario.control_period.value()?,
        migration_cost: scenario.migration_cost.value_if(policy != Policy::Dvfs)?,
    })
}

pub fn read_clock(
    scenario: &ManagementScenario,
    workload: &Workload,
    diagnostics: &mut Diagnostics,
) -> Result<Clock, Refused> {
    // Rounding must not turn a whole number of parts into one more.
    let parts = |whole: f64, longest_part: f64| (whole / longest_part - 1e-9).ceil();
    let period = scenario.control_period.value()?;
    let periods = parts(scenario.duration.value()?, period);
    let steps_per_period = parts(period, scenario.time_step.value()?);
    if periods * steps_per_period > MOST_STEPS {
        let [steps, most] = [periods * steps_per_period, MOST_STEPS].map(show);
        let message = format!(
            "This would take {steps} steps, and the limit is {most}. Shorten it, or lengthen timeStep."
        );
        diagnostics.refuse(&scenario.duration, message);
    }
    if scenario.power.is_given() && workload.length() > 1.01 * periods * period {
        let [used, whole] = [periods * period, workload.length()].map(show);
        let message = format!(
            "Only the first {used} s of the trace's {whole} s are simulated. Raise duration to use it all."
        );
        diagnostics.notice(NoticeCode::TraceCutShort, &scenario.duration, message);
    }
    Ok(Clock { periods: periods as usize, steps_per_period: steps_per_period as usize })
}
