use crate::fields::{Checked, Problems, grouped, show};
use crate::physics::life::LifeLaw;

/// A k-out-of-n chip with 1 ≤ `required` ≤ `active` ≤ `cores`, a load of at most `required`, and cores that age.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct System {
    pub cores: usize,
    pub active: usize,
    pub required: usize,
    pub load: f64,
    pub law: LifeLaw,
    pub scale_busy: f64,
    pub scale_idle: f64,
    pub scale_spare: f64,
    pub switch_success: f64,
}

impl System {
    /// `load` comes with the path of the field to blame for it.
    pub fn read(scenario: &Checked, load: Option<(f64, &str)>, problems: &mut Problems) -> Option<Self> {
        let (cores, required) = (scenario.count("cores"), scenario.count("required"));
        let active_key = if scenario.get("active").is_given() { "active" } else { "cores" };
        let active = scenario.count(active_key);
        let count = |number: usize| grouped(number as u64);
        if let (Some(cores), Some(active)) = (cores, active)
            && active > cores
        {
            problems.add(
                "active",
                format!("Must be at most the {} cores on the chip, not {}.", count(cores), count(active)),
            );
        }
        if let (Some(active), Some(required)) = (active, required)
            && required > active
        {
            let message = format!(
                "Must be at most the {} cores active at the start, not {}.",
                count(active),
                count(required)
            );
            problems.add("required", message);
        }
        if let (Some((load, path)), Some(required)) = (load, required)
            && load > required as f64 * (1.0 + 1e-12)
        {
            problems.add(
                path,
                format!(
                    "A load of {} is more than the {} cores needed can carry.",
                    show(load),
                    count(required)
                ),
            );
        }
        let law = read_law(scenario.get("life"), problems);
        let (load, load_path) = load?;
        let system = Self {
            cores: cores?,
            active: active?,
            required: required?,
            load: load.min(required? as f64),
            law: law?,
            scale_busy: scenario.number("scaleBusy")?,
            scale_idle: scenario.number("scaleIdle")?,
            scale_spare: scenario.number("scaleSpare")?,
            switch_success: scenario.number("switchSuccess")?,
        };
        if system.scale_idle.is_infinite() && system.load / system.scale_busy < 1e-30 {
            problems.add(load_path, "With no load, and no ageing while idle, this chip can never fail.");
        }
        problems.is_empty().then_some(system)
    }

    pub fn spares(&self) -> usize {
        self.cores - self.active
    }

    /// The number of states in which the chip works: 0, 1, … n − k failed cores.
    pub fn states(&self) -> usize {
        self.cores - self.required + 1
    }

    pub fn working(&self, failed: usize) -> usize {
        self.active.min(self.cores - failed)
    }

    pub fn utilization(&self, failed: usize) -> f64 {
        self.load / self.working(failed) as f64
    }

    /// The wear that each working core takes in a unit of time.
    pub fn rate(&self, failed: usize) -> f64 {
        let busy = self.utilization(failed);
        busy / self.scale_busy + (1.0 - busy) / self.scale_idle
    }

    pub fn spares_age(&self) -> bool {
        self.spares() > 0 && self.scale_spare.is_finite()
    }

    pub fn switch_can_fail(&self) -> bool {
        self.spares() > 0 && self.switch_success < 1.0
    }

    /// The same chip with other numbers of cores beyond those needed.
    pub fn with_extra(self, active: usize, spares: usize) -> Self {
        Self { cores: self.required + active + spares, active: self.required + active, ..self }
    }
}

fn read_law(life: &Checked, problems: &mut Problems) -> Option<LifeLaw> {
    Some(match life.text("kind")? {
        "weibull" => LifeLaw::Weibull { shape: life.number("shape")? },
        "lognormal" => LifeLaw::Lognormal { sigma: life.number("sigma")? },
        "linearFailureRate" => {
            let (a, b) = (life.number("a")?, life.number("b")?);
            if a.max(b) < 1e-15 {
                problems.add("life.b", "With a and b both zero (or under 1e-15), a core can never fail.");
            }
            LifeLaw::LinearFailureRate { a, b }
        }
        _ => LifeLaw::EXPONENTIAL,
    })
}
