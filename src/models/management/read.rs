//! Reads a scenario into the plant, the controller's configuration and the run's timing.

use super::controller::ControllerConfig;
use super::fields::{MAX_TILES, ManagementScenario, Policy};
use super::load::{Load, Threads};
use super::plant::{Plant, rate_tables};
use super::run::Timing;
use super::synthetic::SyntheticThreads;
use super::traffic::Traffic;
use super::workload::{TracedWorkload, Workload};
use crate::fields::{Diagnostics, NoticeCode, Quantity, Refused, format_number};
use crate::formats::mcpat::PlacedChip;
use crate::models::die::{
    Die, LayoutInput, ThermalAnalysis, Tiling, TraceFile, reject_conflicting_layouts, stated_sample_seconds,
    synthetic_power_fractions,
};

const MAX_BLOCKS: usize = 4096;
const MAX_STEPS: f64 = 200_000.0;
/// Length of the initial window in seconds, if no duration is given. The report plots this window.
const INITIAL_WINDOW_SECONDS: f64 = 6.0;

fn read_die(
    scenario: &ManagementScenario,
    imported: Option<&PlacedChip>,
    diagnostics: &mut Diagnostics,
) -> Result<Die, Refused> {
    let ManagementScenario { floorplan, synthetic, physics, .. } = scenario;
    reject_conflicting_layouts(floorplan, synthetic, physics, diagnostics);
    // This model's thermal simulation is always transient.
    physics.stack.heat.get()?.transient.get()?;
    let trace = scenario.power.get().ok().and_then(Option::as_ref);
    let layout = LayoutInput {
        floorplan,
        imported,
        synthetic: synthetic.get(),
        trace,
        analysis: ThermalAnalysis::Transient,
        edits: None,
    };
    let die = Die::read(&layout, physics, diagnostics)?;
    if die.wear.fatigue.is_some() {
        diagnostics.refuse(&physics.mechanisms, "Only the chip model counts the cycles of \"fatigue\".");
    }
    let blocks = die.plan.blocks.len();
    if blocks > MAX_BLOCKS {
        let message = format!("There are {blocks} blocks, and the limit for management is {MAX_BLOCKS}.");
        diagnostics.refuse(floorplan, message);
    }
    Ok(die)
}

/// Returns the threads, and the block weights by which each core and each tile's routers distribute their power.
fn read_workload(
    scenario: &ManagementScenario,
    die: &Die,
    tiling: &Tiling,
    diagnostics: &mut Diagnostics,
) -> Result<(Threads, Vec<f64>), Refused> {
    let has_floorplan = scenario.floorplan.is_given() || die.is_stack;
    let weights =
        if has_floorplan { vec![0.0; die.plan.blocks.len()] } else { synthetic_power_fractions(&die.plan) };
    let Some(text) = scenario.power.get()? else {
        let threads = SyntheticThreads::read(scenario.workload.get()?, tiling.tiles.len(), diagnostics)?;
        return Ok((Threads::Synthetic(threads), weights));
    };
    let file = diagnostics.read_file(&scenario.power, |_| TraceFile::parse(text, Quantity::Power))?;
    let stated_seconds = stated_sample_seconds(&file, &scenario.sample_seconds, die, diagnostics)?;
    let seconds = match file.seconds {
        Some(seconds) => seconds,
        None => {
            stated_seconds.map_or_else(|| scenario.sample_seconds.value(), Ok)? * file.series.samples() as f64
        }
    };
    let traced = diagnostics.read_file(&scenario.power, |notices| {
        TracedWorkload::read((text, &file), seconds, has_floorplan, (die, tiling), notices)
    })?;
    Ok((Threads::Traced(traced.workload), traced.block_watts.unwrap_or(weights)))
}

pub fn read_plant(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Plant, Refused> {
    if scenario.power.is_given() && scenario.workload.is_given() {
        diagnostics.refuse(&scenario.workload, "Give a power trace or a synthetic workload, not both.");
    }
    let ManagementScenario { floorplan, power, synthetic, workload, physics, .. } = scenario;
    let conflicting_fields =
        [floorplan.presence(), power.presence(), synthetic.presence(), workload.presence()];
    let imported = scenario.mcpat.read(&conflicting_fields, physics, diagnostics)?;
    if let Some(cores) = imported.as_ref().map(|chip| chip.tiles.len()).filter(|&cores| cores > MAX_TILES) {
        let message = format!("The report has {cores} cores, and the limit for management is {MAX_TILES}.");
        return Err(diagnostics.refuse(&scenario.mcpat.report, message));
    }
    let die = read_die(scenario, imported.as_ref(), diagnostics)?;
    let threads = scenario.workload.get()?.threads.value()?.unwrap_or(0);
    let tiling =
        Tiling::read(&die, &scenario.tiles, MAX_TILES, &|tiling| threads <= tiling.tiles.len(), diagnostics)?;
    let (threads, weights) = match imported {
        Some(PlacedChip { watts, .. }) => {
            let workload = Workload::constant(tiling.tiles.len(), &tiling.source_watts(&watts));
            (Threads::Traced(workload.into()), watts)
        }
        None => read_workload(scenario, &die, &tiling, diagnostics)?,
    };
    let load = Load { threads, seed: scenario.workload.get()?.seed.value()? };
    let has_routers = tiling.tiles.iter().any(|tile| !tile.routers.is_empty());
    let traffic = scenario.traffic.get()?;
    // Router power from a trace already includes the traffic.
    let adds_traffic = traffic.watts_per_flow.is_given() || !load.has_router_power();
    let watts_per_flow = traffic.watts_per_flow.value_if(has_routers && load.thread_count() > 1)?;
    if !has_routers {
        let message = "No tile has a router block, so the traffic between threads heats nothing.";
        diagnostics.notice(NoticeCode::NoRouters, &scenario.physics.router_names, message);
    }
    let threads = load.thread_count();
    let patterns = tiling.patterns(&die, &weights);
    let is_by_block = (scenario.floorplan.is_given() || die.is_stack) && scenario.power.is_given();
    // A core with no power at all in the trace is not listed as unpowered, because a thread may move to it.
    let idle_in_core =
        patterns[..tiling.tiles.len()].iter().flatten().filter(|(_, fraction)| *fraction == 0.0);
    let unpowered = idle_in_core.map(|&(block, _)| block).chain(tiling.shared.iter().copied());
    Ok(Plant {
        unpowered: unpowered.filter(|&block| is_by_block && weights[block] == 0.0).collect(),
        patterns,
        traffic: Traffic::new(&tiling, if adds_traffic { watts_per_flow } else { 0.0 }),
        idle_router_watts: traffic.idle_watts.value_if(has_routers && !load.has_router_power())?,
        mean_thread_watts: load.mean_watts()[..threads].iter().sum::<f64>() / threads as f64,
        rate_tables: rate_tables(&die),
        die,
        tiling,
        load,
    })
}

pub fn read_controller_config(scenario: &ManagementScenario) -> Result<ControllerConfig, Refused> {
    let policy = scenario.policy.value()?;
    Ok(ControllerConfig {
        policy,
        target: scenario.target.value()?,
        budget: scenario.loss_budget.value()?,
        period: scenario.control_period.value()?,
        migration_cost: scenario.migration_cost.value_if(policy != Policy::Dvfs)?,
    })
}

/// Returns the run's timing and the number of control periods in the initial window.
pub fn read_timing(
    scenario: &ManagementScenario,
    load: &Load,
    diagnostics: &mut Diagnostics,
) -> Result<(Timing, usize), Refused> {
    // The tolerance keeps rounding error from adding a part when the division is exact.
    let count_parts = |total: f64, max_part: f64| (total / max_part - 1e-9).ceil();
    let (period, duration) = (scenario.control_period.value()?, scenario.duration.value()?);
    let periods = count_parts(duration.unwrap_or(INITIAL_WINDOW_SECONDS), period);
    let steps_per_period = count_parts(period, scenario.time_step.value()?);
    if periods * steps_per_period > MAX_STEPS {
        let [steps, limit] = [periods * steps_per_period, MAX_STEPS].map(format_number);
        match duration {
            Some(_) => diagnostics.refuse(
                &scenario.duration,
                format!("This would take {steps} steps, and the limit is {limit}. Shorten it, or lengthen timeStep."),
            ),
            None => diagnostics.refuse(
                &scenario.time_step,
                format!("The first {INITIAL_WINDOW_SECONDS} s would take {steps} steps, and the limit is {limit}. Lengthen it, or give a shorter duration."),
            ),
        };
    }
    let periods_per_round =
        (load.round_seconds() / period).round().min(MAX_STEPS / steps_per_period).max(1.0).floor();
    if let Some(trace) = load.trace()
        && duration.is_some()
        && trace.length() > 1.01 * periods * period
    {
        let [used, total] = [periods * period, trace.length()].map(format_number);
        let message = format!(
            "Only the first {used} s of the trace's {total} s are simulated. Leave out duration to use it all."
        );
        diagnostics.notice(NoticeCode::TraceCutShort, &scenario.duration, message);
    }
    let timing = Timing {
        period,
        steps_per_period: steps_per_period as usize,
        periods_per_round: periods_per_round as usize,
    };
    Ok((timing, periods as usize))
}
