//! Reads a scenario into the plant, the controller's configuration and the run's timing.

use super::controller::ControllerConfig;
use super::fields::{MAX_TILES, ManagementScenario, Policy};
use super::load::{Load, Threads};
use super::plant::{Plant, wear_tables};
use super::run_state::Timing;
use super::synthetic::SyntheticThreads;
use super::traffic::Traffic;
use super::workload::{TracedWorkload, Workload};
use crate::fields::{Diagnostics, NoticeCode, Quantity, Refused, format_number};
use crate::models::die::{
    Die, DieSource, LayoutInput, SourceFields, ThermalAnalysis, TiledDie, Tiling, TraceFile,
    stated_sample_seconds, synthetic_power_fractions,
};

const MAX_BLOCKS: usize = 4096;
const MAX_STEPS: f64 = 200_000.0;
/// Length of the initial window in seconds, if no duration is given. The report plots this window.
const INITIAL_WINDOW_SECONDS: f64 = 6.0;

fn read_die(
    scenario: &ManagementScenario,
    source: &DieSource,
    diagnostics: &mut Diagnostics,
) -> Result<Die, Refused> {
    let ManagementScenario { floorplan, physics, .. } = scenario;
    // This model's thermal simulation is always transient.
    physics.stack.heat.get()?.transient.get()?;
    let trace = scenario.power.get().ok().and_then(Option::as_ref);
    let layout = LayoutInput { source, trace, analysis: ThermalAnalysis::Transient, edits: None };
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
    source: &DieSource,
    die: &TiledDie,
    diagnostics: &mut Diagnostics,
) -> Result<(Threads, Vec<f64>), Refused> {
    let (has_floorplan, weights) = match source {
        DieSource::Mcpat(chip) => {
            let workload = Workload::constant(die.tile_count(), &die.tiling.part_watts(&chip.watts));
            return Ok((Threads::Traced(workload.into()), chip.watts.clone()));
        }
        DieSource::Synthetic(_) => (false, synthetic_power_fractions(&die.plan)),
        DieSource::Floorplan(..) | DieSource::Stack(_) => (true, vec![0.0; die.plan.blocks.len()]),
    };
    let Some(text) = scenario.power.get()? else {
        let threads = SyntheticThreads::read(scenario.workload.get()?, die.tile_count(), diagnostics)?;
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
        TracedWorkload::read((text, &file), seconds, has_floorplan, die, notices)
    })?;
    Ok((Threads::Traced(traced.workload), traced.block_watts.unwrap_or(weights)))
}

pub fn read_plant(scenario: &ManagementScenario, diagnostics: &mut Diagnostics) -> Result<Plant, Refused> {
    if scenario.power.is_given() && scenario.workload.is_given() {
        diagnostics.refuse(&scenario.workload, "Give a power trace or a synthetic workload, not both.");
    }
    let ManagementScenario { floorplan, mcpat, power, synthetic, workload, physics, .. } = scenario;
    let loads = [power.presence(), workload.presence()];
    let fields = SourceFields { floorplan, mcpat, synthetic: synthetic.presence(), loads };
    let source = DieSource::resolve(&fields, physics, |_| synthetic.get(), diagnostics)?;
    if let Some(cores) = source.mcpat().map(|chip| chip.tiles.len()).filter(|&cores| cores > MAX_TILES) {
        let message = format!("The report has {cores} cores, and the limit for management is {MAX_TILES}.");
        return Err(diagnostics.refuse(&scenario.mcpat.report, message));
    }
    let die = read_die(scenario, &source, diagnostics)?;
    let threads = scenario.workload.get()?.threads.value()?.unwrap_or(0);
    let tiling =
        Tiling::read(&die, &scenario.tiles, MAX_TILES, &|tiling| threads <= tiling.tiles.len(), diagnostics)?;
    let die = TiledDie::new(die, tiling);
    let (threads, weights) = read_workload(scenario, &source, &die, diagnostics)?;
    let tiling = &die.tiling;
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
    let patterns = die.patterns(&weights);
    let is_by_block = !matches!(source, DieSource::Synthetic(_)) && power.is_given();
    // A core with no power at all in the trace is not listed as unpowered, because a thread may move to it.
    let idle_in_core = patterns.cores().iter().flatten().filter(|(_, fraction)| *fraction == 0.0);
    let unpowered = idle_in_core.map(|&(block, _)| block).chain(tiling.shared.iter().copied());
    Ok(Plant {
        unpowered: unpowered.filter(|&block| is_by_block && weights[block] == 0.0).collect(),
        patterns,
        traffic: Traffic::new(tiling, if adds_traffic { watts_per_flow } else { 0.0 }),
        idle_router_watts: traffic.idle_watts.value_if(has_routers && !load.has_router_power())?,
        mean_thread_watts: load.mean_watts()[..threads].iter().sum::<f64>() / threads as f64,
        wear_tables: wear_tables(&die),
        die,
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
