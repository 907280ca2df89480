//! A network, divided into the units that can fail.

use super::fields::{ChannelInput, MAX_ROUTERS, ModuleInput, NocScenario, RoleChoice, RouterInput};
use super::mesh::Mesh;
use super::protection::Protection;
use crate::fields::{Diagnostics, Input, List, Refused, format_integer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Buffer,
    Crossbar,
    Other,
    Channel,
}

/// A router module, or the channel. The channel is last in the network's list of modules.
#[derive(Clone, Debug)]
pub struct Module {
    pub name: String,
    pub role: Role,
    /// A module's fraction of the router's fault rate times its duty cycle. For the channel, its fault rate.
    pub weight: f64,
    pub protection: Protection,
}

/// A group of routers with the same degree and fault rate.
#[derive(Clone, Copy, Debug)]
pub struct RouterClass {
    pub degree: usize,
    pub rate: f64,
    pub count: f64,
}

#[derive(Clone, Debug)]
pub struct Network {
    pub mesh: Mesh,
    pub router_rate: f64,
    pub rate_overrides: Vec<(usize, f64)>,
    pub fault_tolerant_routing: bool,
    pub modules: Vec<Module>,
}

impl Role {
    /// Returns the number of essential units of this role per router. The local port is a buffer and two channels.
    pub fn essential_units(self) -> usize {
        match self {
            Self::Crossbar => 0,
            Self::Buffer | Self::Other => 1,
            Self::Channel => 2,
        }
    }

    /// Returns the number of units of this role in each connection to a neighbour.
    pub fn units_per_connection(self) -> usize {
        usize::from(self != Self::Other)
    }
}

fn read_mesh(input: &Input<List<usize>>, diagnostics: &mut Diagnostics) -> Result<Mesh, Refused> {
    let sides = input.values()?;
    let routers: u64 = sides.iter().map(|&side| side as u64).product();
    if !(2..=MAX_ROUTERS as u64).contains(&routers) {
        let (max, routers) = (format_integer(MAX_ROUTERS as u64), format_integer(routers));
        return Err(diagnostics.refuse(input, format!("Must have from 2 to {max} routers, not {routers}.")));
    }
    Ok(Mesh { sides })
}

fn read_rate_overrides(
    routers: &Input<List<RouterInput>>,
    mesh: &Mesh,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<(usize, f64)>, Refused> {
    let (mut rates, mut taken) = (Vec::new(), vec![false; mesh.routers()]);
    for router in routers.entries()? {
        let position = router.position.values()?;
        match mesh.index_of(&position) {
            None => {
                let sides = &mesh.sides;
                let message =
                    format!("{position:?} is not in the mesh {sides:?}. Each coordinate counts from 0.");
                diagnostics.refuse(&router.position, message);
            }
            Some(index) if taken[index] => {
                diagnostics.refuse(&router.position, format!("{position:?} already has a rate of its own."));
            }
            Some(index) => {
                taken[index] = true;
                rates.push((index, router.rate.value()?));
            }
        }
    }
    Ok(rates)
}

fn read_module(module: &ModuleInput, diagnostics: &mut Diagnostics) -> Result<Module, Refused> {
    let protection = Protection::read(module.protection.get()?, diagnostics)?;
    let role = match module.role.value()? {
        RoleChoice::Buffer => Role::Buffer,
        RoleChoice::Crossbar => Role::Crossbar,
        RoleChoice::Other => Role::Other,
    };
    Ok(Module {
        name: module.name.value()?,
        role,
        weight: module.share.value()? * module.duty.value()?,
        protection,
    })
}

fn read_channel(channel: &ChannelInput, diagnostics: &mut Diagnostics) -> Result<Module, Refused> {
    let protection = Protection::read(channel.protection.get()?, diagnostics)?;
    Ok(Module { name: "Channels".into(), role: Role::Channel, weight: channel.rate.value()?, protection })
}

impl Network {
    pub(crate) fn read(scenario: &NocScenario, diagnostics: &mut Diagnostics) -> Result<Self, Refused> {
        let mesh = read_mesh(&scenario.mesh, diagnostics);
        let rate_overrides =
            mesh.clone().and_then(|mesh| read_rate_overrides(&scenario.routers, &mesh, diagnostics));
        let channel = scenario.channel.get().and_then(|channel| read_channel(channel, diagnostics));
        let modules: Vec<Result<Module, Refused>> =
            scenario.modules.get()?.iter().map(|module| read_module(module.get()?, diagnostics)).collect();
        Ok(Self {
            mesh: mesh?,
            router_rate: scenario.router_rate.value()?,
            rate_overrides: rate_overrides?,
            fault_tolerant_routing: scenario.fault_tolerant_routing.value()?,
            modules: modules.into_iter().chain([channel]).collect::<Result<_, _>>()?,
        })
    }

    /// Returns the unprotected fault rate of one unit of `module`, in a router whose fault rate is `router_rate`.
    pub fn unit_rate(&self, module: &Module, router_rate: f64) -> f64 {
        match module.role {
            Role::Channel => module.weight,
            Role::Other => module.weight * router_rate,
            Role::Buffer | Role::Crossbar => module.weight * router_rate / self.mesh.ports(),
        }
    }

    pub fn router_classes(&self) -> Vec<RouterClass> {
        let mut counts = self.mesh.degree_counts();
        let mut classes = Vec::new();
        for &(router, rate) in &self.rate_overrides {
            let degree = self.mesh.degree(router);
            counts[degree] -= 1.0;
            classes.push(RouterClass { degree, rate, count: 1.0 });
        }
        classes.extend((0..).zip(counts).filter(|pair| pair.1 > 0.0).map(|(degree, count)| RouterClass {
            degree,
            rate: self.router_rate,
            count,
        }));
        classes
    }
}
