//! How hot each block runs, and when and of what the first one fails.

use super::findings::{BlockFindings, ChipFindings, HeatFindings, LayerFindings, MechanismFindings};
use super::heating::{HeatSource, Heating};
use super::warmed::{Power, Warmed};
use crate::fields::{Notice, Problems};
use crate::lifetime::HeatField;
use crate::models::die::Tiling;
use crate::models::die::{Die, OutOfRange, Wear, peak_notice, unpowered_notice};
use crate::numeric::{Progress, part_of};
use crate::physics::history::{History, Temperatures};

/// A new chip at work.
pub struct FreshChip {
    pub die: Die,
    pub source: HeatSource,
    /// Each block's supply. A spare core's is off.
    pub volts: Vec<f64>,
}

pub struct FirstFailure {
    pub findings: ChipFindings,
    /// One over the mean life in years of every block under every cause.
    pub rates: Vec<f64>,
    pub notices: Vec<Notice>,
}

/// `None` for what does not wear.
fn years(rate: f64) -> Option<f64> {
    (rate > 1e-300).then(|| 1.0 / rate)
}

fn mechanism_findings(wear: &Wear, rates: &[f64], chip_rate: f64) -> Vec<MechanismFindings> {
    let mut findings = Vec::new();
    for (index, cause) in wear.causes.iter().enumerate() {
        let own_rates: Vec<f64> = rates.chunks(wear.causes.len()).map(|of_block| of_block[index]).collect();
        let (rate, name) = (wear.in_series(&own_rates), cause.name.choice());
        let failure_share = wear.share(rate, chip_rate);
        findings.push(MechanismFindings {
            name: name.value,
            label: name.label,
            mttf: years(rate),
            failure_share,
        });
    }
    findings
}

impl FreshChip {
    fn refusal(&self, fault: OutOfRange) -> Problems {
        let mut message = fault.describe(&self.die.plan.names);
        if fault.kelvin > self.die.ambient + 100.0 {
            message += " Check that power is in watts, and the cooling.";
        }
        Problems::one(&self.source.path, message)
    }

    fn power(&self) -> Option<Power> {
        let Heating::Watts(watts, transient) = &self.source.heating else { return None };
        Some(Power::new(&self.die, watts.clone(), &self.volts, transient.clone()))
    }

    fn warm(&self, power: &Power, progress: Progress) -> Result<Warmed, Problems> {
        let warmed = power.warm(&self.die, progress)?;
        // A spare does not wear yet, but it will at no lower a temperature.
        for (block, &kelvin) in warmed.kelvins.iter().enumerate() {
            self.die.wear.check(block, self.die.conditions(kelvin)).map_err(|fault| self.refusal(fault))?;
        }
        Ok(warmed)
    }

    /// `None` if the temperatures were given.
    pub fn field(&self) -> Option<Result<HeatField, Problems>> {
        let power = Power { transient: None, ..self.power()? };
        Some(self.warm(&power, &|_| {}).and_then(|warmed| power.field(&self.die, warmed.leakage.as_deref())))
    }

    fn history(&self, temperatures: Temperatures) -> History {
        History::constant(temperatures, self.volts.clone(), self.die.ambient)
    }

    fn rates(&self, history: &History) -> Result<Vec<f64>, Problems> {
        self.die.wear.rates(history).map_err(|fault| self.refusal(fault))
    }

    /// The chip's rate without its routers and, where the power is known, without their heat.
    fn rate_without_routers(&self, rates: &[f64], progress: Progress) -> Result<f64, Problems> {
        let Die { routers, wear, .. } = &self.die;
        let rates = match self.power().filter(|_| routers.contains(&true)) {
            Some(power) => {
                let warmed = self.warm(&power.without(routers), progress)?;
                self.rates(&self.history(warmed.temperatures(self.die.ambient)))?
            }
            None => rates.to_vec(),
        };
        let others = rates.chunks(wear.causes.len()).zip(routers).filter(|(_, router)| !**router);
        Ok(wear.in_series(&others.flat_map(|(rates, _)| rates).copied().collect::<Vec<_>>()))
    }

    fn block_findings(
        &self,
        history: &History,
        rates: &[f64],
        warmed: Option<&Warmed>,
    ) -> Vec<BlockFindings> {
        let Die { plan, wear, routers, passive, thermal, ambient, .. } = &self.die;
        let chip_rate = wear.in_series(rates);
        let block = |(block, own_rates): (usize, &[f64])| {
            let kelvin = warmed.map_or_else(|| history.mean_kelvin(block), |warmed| warmed.kelvins[block]);
            let at_ends = warmed.and_then(|warmed| Some(warmed.swings.as_ref()?.at_ends[block]));
            let [kelvin_min, kelvin_max] =
                [0, 1].map(|end| at_ends.map(|offsets| (kelvin + offsets[end]).max(*ambient)));
            BlockFindings {
                name: plan.names[block].clone(),
                kelvin,
                kelvin_min,
                kelvin_max,
                layer: self.die.is_stack.then(|| thermal.block_layers[block]),
                failure_share: own_rates.iter().map(|&rate| wear.share(rate, chip_rate)).sum(),
                router: routers[block],
                passive: passive[block],
                size: plan.blocks[block].size,
                corner: plan.unplaced.is_none().then_some(plan.blocks[block].corner),
                watts: if let Heating::Watts(watts, _) = &self.source.heating {
                    Some(watts[block])
                } else {
                    None
                },
                leakage_watts: warmed.and_then(|warmed| Some(warmed.leakage.as_ref()?[block])),
            }
        };
        rates.chunks(wear.causes.len()).enumerate().map(block).collect()
    }

    fn heat_findings(&self, warmed: &Warmed) -> HeatFindings {
        let thermal = &self.die.thermal;
        let layers = thermal.stack.layers.iter().enumerate().map(|(index, layer)| LayerFindings {
            thickness: layer.thickness,
            conductivity: layer.material.conductivity,
            powered: thermal.block_layers.contains(&index),
        });
        let transient = warmed.swings.as_ref().map(|swings| swings.findings(&warmed.kelvins));
        HeatFindings { model: thermal.kind.choice().value, layers: layers.collect(), transient }
    }

    pub fn first_failure(&self, progress: Progress) -> Result<FirstFailure, Problems> {
        let (wear, share) = (&self.die.wear, if self.die.routers.contains(&true) { 0.5 } else { 1.0 });
        let warmed =
            self.power().map(|power| self.warm(&power, &part_of(progress, 0.0, share))).transpose()?;
        let (temperatures, unit) = match (&self.source.heating, &warmed) {
            (Heating::Measured(temperatures, unit), _) => (temperatures.clone(), Some(unit.choice().value)),
            (_, warmed) => {
                (warmed.as_ref().expect("power has been solved for").temperatures(self.die.ambient), None)
            }
        };
        let history = self.history(temperatures);
        let rates = self.rates(&history)?;
        let chip_rate = 1.0 / wear.series_life(&rates)?;
        let mechanisms = mechanism_findings(wear, &rates, chip_rate);
        let findings = ChipFindings {
            blocks: self.block_findings(&history, &rates, warmed.as_ref()),
            first_failure_mttf: 1.0 / chip_rate,
            weakest_mechanism_mttf: mechanisms
                .iter()
                .filter_map(|found| found.mttf)
                .fold(f64::INFINITY, f64::min),
            mttf_without_routers: years(self.rate_without_routers(&rates, &part_of(progress, share, 1.0))?),
            mechanisms,
            temperature_unit: unit,
            samples: self.source.samples,
            trace_seconds: self.source.seconds,
            heat: warmed.as_ref().map(|warmed| self.heat_findings(warmed)),
            leakage_watts: warmed.as_ref().and_then(|warmed| Some(warmed.leakage.as_ref()?.iter().sum())),
            tile_count: warmed.as_ref().and_then(|_| Tiling::count(&self.die)),
            degradation: None,
        };
        let notices = match &self.source.heating {
            Heating::Watts(watts, _) => self.doubts_about_power(watts, &findings.blocks, &rates),
            Heating::Measured(..) => Vec::new(),
        };
        Ok(FirstFailure { findings, rates, notices })
    }

    /// From the temperatures and the failures that it leads to.
    fn doubts_about_power(&self, watts: &[f64], blocks: &[BlockFindings], rates: &[f64]) -> Vec<Notice> {
        let peak = |block: &BlockFindings| block.kelvin_max.unwrap_or(block.kelvin);
        let hottest = blocks.iter().max_by(|a, b| peak(a).total_cmp(&peak(b)));
        let heat = hottest.and_then(|block| peak_notice(&self.die, &block.name, peak(block)));
        // A synthetic chip has no fillers, and a chip with no power at all has its notice already.
        let may_have_fillers = self.source.samples.is_some() && watts.iter().any(|&watts| watts > 0.0);
        let unpowered: Vec<usize> =
            (0..watts.len()).filter(|&block| may_have_fillers && watts[block] == 0.0).collect();
        let heat = heat.map(|notice| notice.about(&self.source.path));
        heat.into_iter().chain(unpowered_notice(&self.die, &unpowered, rates)).collect()
    }
}
