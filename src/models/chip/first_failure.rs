//! How hot each block runs, and when and of what the first one fails.

use super::findings::{BlockFindings, ChipFindings, MechanismFindings};
use super::heating::{HeatSource, Heating};
use crate::fields::{Notice, Problems};
use crate::models::die::{Die, OutOfRange, Wear, peak_notice, unpowered_notice};
use crate::numeric::Progress;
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

    fn solve(&self, watts: &[f64], progress: Progress) -> Result<Temperatures, Problems> {
        let die = &self.die;
        let rises =
            die.thermal.steady_rises(watts, progress).map_err(|message| Problems::one("package", message))?;
        // Rounding must not leave a cold block a hair above ambient, where thermal cycling begins.
        let kelvins: Vec<f64> =
            rises.iter().map(|&rise| die.ambient + if rise > 1e-12 { rise } else { 0.0 }).collect();
        // A spare does not wear yet, but it will at no lower a temperature.
        for (block, &kelvin) in kelvins.iter().enumerate() {
            die.wear.check(block, die.conditions(kelvin)).map_err(|fault| self.refusal(fault))?;
        }
        Ok(Temperatures::Steady(kelvins))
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
        let rates = match &self.source.heating {
            Heating::Watts(watts) if routers.contains(&true) => {
                let of_cores =
                    watts.iter().zip(routers).map(|(&watts, &router)| if router { 0.0 } else { watts });
                self.rates(&self.history(self.solve(&of_cores.collect::<Vec<_>>(), progress)?))?
            }
            _ => rates.to_vec(),
        };
        let others = rates.chunks(wear.causes.len()).zip(routers).filter(|(_, router)| !**router);
        Ok(wear.in_series(&others.flat_map(|(rates, _)| rates).copied().collect::<Vec<_>>()))
    }

    pub fn first_failure(&self, progress: Progress) -> Result<FirstFailure, Problems> {
        let Die { plan, wear, routers, passive, .. } = &self.die;
        let (temperatures, watts, unit) = match &self.source.heating {
            Heating::Measured(temperatures, unit) => (temperatures.clone(), None, Some(unit.choice().value)),
            Heating::Watts(watts) => (self.solve(watts, progress)?, Some(watts), None),
        };
        let history = self.history(temperatures);
        let rates = self.rates(&history)?;
        let chip_rate = 1.0 / wear.series_life(&rates)?;
        let block = |(block, own_rates): (usize, &[f64])| BlockFindings {
            name: plan.names[block].clone(),
            kelvin: history.mean_kelvin(block),
            failure_share: own_rates.iter().map(|&rate| wear.share(rate, chip_rate)).sum(),
            router: routers[block],
            passive: passive[block],
            size: plan.blocks[block].size,
            corner: plan.unplaced.is_none().then_some(plan.blocks[block].corner),
            watts: watts.map(|watts| watts[block]),
        };
        let mechanisms = mechanism_findings(wear, &rates, chip_rate);
        let findings = ChipFindings {
            blocks: rates.chunks(wear.causes.len()).enumerate().map(block).collect(),
            first_failure_mttf: 1.0 / chip_rate,
            weakest_mechanism_mttf: mechanisms
                .iter()
                .filter_map(|found| found.mttf)
                .fold(f64::INFINITY, f64::min),
            mttf_without_routers: years(self.rate_without_routers(&rates, progress)?),
            mechanisms,
            temperature_unit: unit,
            samples: self.source.samples,
            trace_seconds: self.source.seconds,
            degradation: None,
        };
        let notices =
            watts.map_or(Vec::new(), |watts| self.doubts_about_power(watts, &findings.blocks, &rates));
        Ok(FirstFailure { findings, rates, notices })
    }

    /// From the temperatures and the failures that it leads to.
    fn doubts_about_power(&self, watts: &[f64], blocks: &[BlockFindings], rates: &[f64]) -> Vec<Notice> {
        let hottest = blocks.iter().max_by(|a, b| a.kelvin.total_cmp(&b.kelvin));
        let heat = hottest.and_then(|block| peak_notice(&self.die, &block.name, block.kelvin));
        // A synthetic chip has no fillers, and a chip with no power at all has its notice already.
        let may_have_fillers = self.source.samples.is_some() && watts.iter().any(|&watts| watts > 0.0);
        let unpowered: Vec<usize> =
            (0..watts.len()).filter(|&block| may_have_fillers && watts[block] == 0.0).collect();
        let heat = heat.map(|notice| notice.about(&self.source.path));
        heat.into_iter().chain(unpowered_notice(&self.die, &unpowered, rates)).collect()
    }
}
