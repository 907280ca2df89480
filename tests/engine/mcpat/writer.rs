//! Synthetic reports in McPAT's form. Every figure in them is made up.

/// One unit's mm² and watts. Its leakage is a fifth of its area, half of that with power gating, and its gate leakage a hundredth.
#[derive(Clone, Copy)]
pub struct Figures {
    pub area: f64,
    pub dynamic: f64,
}

impl Figures {
    pub fn watts(self) -> f64 {
        self.dynamic + 0.21 * self.area
    }

    fn scaled(self, area: f64, dynamic: f64) -> Self {
        Self { area: area * self.area, dynamic: dynamic * self.dynamic }
    }

    fn lines(self, title: &str, indent: usize) -> String {
        let Self { area, dynamic } = self;
        let mut lines = vec![
            format!("Area = {area} mm^2"),
            format!("Peak Dynamic = {} W", 0.5 * dynamic),
            format!("Subthreshold Leakage = {} W", 0.2 * area),
            format!("Subthreshold Leakage with power gating = {} W", 0.1 * area),
            format!("Gate Leakage = {} W", 0.01 * area),
            format!("Runtime Dynamic = {dynamic} W"),
        ];
        if title.starts_with("Execution") {
            lines.remove(4);
        }
        let inner = " ".repeat(if title == "L2" { indent } else { indent + 2 });
        format!("{}{title}\n{inner}{}\n\n", " ".repeat(indent), lines.join(&format!("\n{inner}")))
    }
}

fn sum(parts: impl IntoIterator<Item = Figures>) -> Figures {
    let add = |a: Figures, b: Figures| Figures { area: a.area + b.area, dynamic: a.dynamic + b.dynamic };
    parts.into_iter().reduce(add).unwrap()
}

pub const BIG: Figures = Figures { area: 10.0, dynamic: 4.0 };
pub const LITTLE: Figures = Figures { area: 2.5, dynamic: 0.5 };
pub const ROUTER: Figures = Figures { area: 0.5, dynamic: 0.25 };
pub const BANK: Figures = Figures { area: 8.0, dynamic: 1.0 };
const CONTROLLER: Figures = Figures { area: 1.5, dynamic: 0.75 };
const RULE: &str =
    "*****************************************************************************************\n";

/// Its cores, two banks of L3, three memory controllers, and some routers.
pub struct Chip {
    pub cores: Vec<Figures>,
    /// Whether the first core is printed for all.
    pub are_alike: bool,
    pub routers: usize,
}

impl Chip {
    pub fn of_like_cores(count: usize) -> Self {
        Self { cores: vec![BIG; count], are_alike: true, routers: count }
    }

    fn totals(&self) -> [Figures; 4] {
        let routers = self.routers as f64;
        [
            sum(self.cores.clone()),
            BANK.scaled(2.0, 2.0),
            ROUTER.scaled(routers, routers),
            CONTROLLER.scaled(3.0, 3.0),
        ]
    }

    pub fn total(&self) -> Figures {
        sum(self.totals())
    }

    pub fn report(&self, level: usize) -> String {
        let [cores, banks, network, controllers] = self.totals();
        let mut text =
            format!("McPAT (version 1.3 of Feb, 2015) results  (current print level is {level})\n");
        text += &format!("{RULE}  Technology 22 nm\n  Interconnect metal projection= aggressive\n\n{RULE}");
        text += &self.total().lines("Processor: ", 0);
        text += &cores.lines(&format!("Total Cores: {} cores ", self.cores.len()), 2);
        text += &banks.lines("Total L3s: ", 2);
        text += &network.lines("Total NoCs (Network/Bus): ", 2);
        text += &controllers.lines("Total MCs: 3 Memory Controllers ", 2);
        text += RULE;
        if level < 2 {
            return text;
        }
        let copies = if self.are_alike { self.cores.len() } else { 1 };
        for core in self.cores.iter().step_by(copies).map(|core| core.scaled(1.0, copies as f64)) {
            text += &core.lines("Core:", 0);
            text += &core.scaled(0.2, 0.2).lines("Instruction Fetch Unit:", 6);
            text += &core.scaled(0.1, 0.1).lines("Instruction Cache:", 10);
            text += &core.scaled(0.3, 0.6).lines("Execution Unit:", 6);
            text += &core.scaled(0.4, 0.1).lines("L2", 4);
            text += RULE;
        }
        text += &(BANK.scaled(1.0, 2.0).lines("L3", 6) + RULE);
        text += &(CONTROLLER.scaled(1.0, 3.0).lines("Memory Controller:", 0) + RULE);
        text += &network.lines("NOC", 0);
        text += &ROUTER.scaled(0.75, 0.5 * self.routers as f64).lines("Router: ", 6);
        text += &ROUTER.scaled(0.25, 0.5 * self.routers as f64).lines("Per Router Links: ", 6);
        text + RULE
    }
}
