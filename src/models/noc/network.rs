//! A network, divided into the units that can fail.

use super::fields::MOST_ROUTERS;
use super::mesh::Mesh;
use super::protection::Protection;
use crate::fields::{Checked, Problems, grouped};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Buffer,
    Crossbar,
    Other,
    Channel,
}

/// One of the router's modules, or the channel, which comes last.
#[derive(Clone, Debug)]
pub struct Module {
    pub name: String,
    pub role: Role,
    /// Its share of the router's rate while it is on duty or, for the channel, its rate.
    pub weight: f64,
    pub protection: Protection,
}

/// Routers that are alike.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    pub degree: usize,
    pub rate: f64,
    pub count: f64,
}

#[derive(Clone, Debug)]
pub struct Network {
    pub mesh: Mesh,
    pub router_rate: f64,
    pub own_rates: Vec<(usize, f64)>,
    pub tolerant: bool,
    pub modules: Vec<Module>,
}

impl Role {
    /// How many units of this role a router cannot do without: the local port is a buffer and two channels.
    pub fn vital(self) -> usize {
        match self {
            Self::Crossbar => 0,
            Self::Buffer | Self::Other => 1,
            Self::Channel => 2,
        }
    }

    /// How many it has in each connection to a neighbour.
    pub fn in_connection(self) -> usize {
        usize::from(self != Self::Other)
    }
}

fn read_mesh(scenario: &Checked, problems: &mut Problems) -> Option<Mesh> {
    let sides: Vec<usize> =
        scenario.list("mesh")?.iter().map(|side| Some(side.as_number()? as usize)).collect::<Option<_>>()?;
    let routers: u64 = sides.iter().map(|&side| side as u64).product();
    if !(2..=MOST_ROUTERS as u64).contains(&routers) {
        problems.add(
            "mesh",
            format!(
                "Must have from 2 to {} routers, not {}.",
                grouped(MOST_ROUTERS as u64),
                grouped(routers)
            ),
        );
        return None;
    }
    Some(Mesh { sides })
}

fn read_own_rates(scenario: &Checked, mesh: &Mesh, problems: &mut Problems) -> Option<Vec<(usize, f64)>> {
    let (mut rates, mut taken) = (Vec::new(), vec![false; mesh.routers()]);
    for (index, router) in scenario.list("routers")?.iter().enumerate() {
        let position: Vec<usize> = router
            .list("position")?
            .iter()
            .map(|at| Some(at.as_number()? as usize))
            .collect::<Option<_>>()?;
        let fault = match mesh.index_of(&position) {
            None => {
                format!("{position:?} is not in the mesh {:?}. Each coordinate counts from 0.", mesh.sides)
            }
            Some(place) if std::mem::replace(&mut taken[place], true) => {
                format!("{position:?} already has a rate of its own.")
            }
            Some(place) => {
                rates.push((place, router.number("rate")?));
                continue;
            }
        };
        problems.add(format!("routers.{index}.position"), fault);
    }
    Some(rates)
}

fn read_module(module: &Checked, index: usize, problems: &mut Problems) -> Option<Module> {
    let protection = Protection::read(module, &format!("modules.{index}"), problems)?;
    let role = match module.text("role")? {
        "buffer" => Role::Buffer,
        "crossbar" => Role::Crossbar,
        _ => Role::Other,
    };
    Some(Module {
        name: module.text("name")?.into(),
        role,
        weight: module.number("share")? * module.number("duty")?,
        protection,
    })
}

impl Network {
    pub fn read(scenario: &Checked, problems: &mut Problems) -> Option<Self> {
        let mesh = read_mesh(scenario, problems);
        let own_rates = mesh.as_ref().and_then(|mesh| read_own_rates(scenario, mesh, problems));
        let channel = scenario.get("channel");
        let protection = Protection::read(channel, "channel", problems);
        let mut modules: Vec<_> = scenario
            .list("modules")?
            .iter()
            .enumerate()
            .map(|(index, module)| read_module(module, index, problems))
            .collect();
        modules.push(Some(Module {
            name: "Channels".into(),
            role: Role::Channel,
            weight: channel.number("rate")?,
            protection: protection?,
        }));
        Some(Self {
            mesh: mesh?,
            router_rate: scenario.number("routerRate")?,
            own_rates: own_rates?,
            tolerant: scenario.flag("faultTolerantRouting")?,
            modules: modules.into_iter().collect::<Option<_>>()?,
        })
    }

    /// The unprotected rate of one unit of `module`, in a router whose own is `router_rate`.
    pub fn unit_rate(&self, module: &Module, router_rate: f64) -> f64 {
        match module.role {
            Role::Channel => module.weight,
            Role::Other => module.weight * router_rate,
            Role::Buffer | Role::Crossbar => module.weight * router_rate / self.mesh.ports(),
        }
    }

    pub fn classes(&self) -> Vec<Class> {
        let mut counts = self.mesh.degree_counts();
        let mut classes = Vec::new();
        for &(router, rate) in &self.own_rates {
            let degree = self.mesh.degree(router);
            counts[degree] -= 1.0;
            classes.push(Class { degree, rate, count: 1.0 });
        }
        classes.extend((0..).zip(counts).filter(|pair| pair.1 > 0.0).map(|(degree, count)| Class {
            degree,
            rate: self.router_rate,
            count,
        }));
        classes
    }
}
