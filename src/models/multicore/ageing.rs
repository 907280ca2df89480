//! Each core's wear rate, in every state that the chip can reach.
//!
//! Cores with the same wear rate form a *group*. In a mesh, a core's temperature depends only on its number of working
//! neighbours, so there are five groups for any number of cores. In an ageing table, each core is its own group.

use super::schedule::{Schedule, WearRates};
use std::sync::Arc;

pub const MESH_GROUPS: usize = 5;
/// The group of a failed core.
pub const FAILED: u16 = u16::MAX;

#[derive(Clone, Debug)]
pub enum Layout {
    /// Profiles are indexed by the number of failures, then by the number of working neighbours.
    Mesh { rows: usize, cols: usize },
    /// Profiles are indexed by failure history, then by core. `next` has the same layout and holds the history that
    /// follows that core's failure. It omits the longest histories.
    Table { next: Arc<[u32]> },
}

#[derive(Clone, Debug)]
pub struct Ageing {
    pub cores: usize,
    pub shape: f64,
    pub layout: Layout,
    pub schedule: Schedule,
    pub wear_rates: WearRates,
    /// In a mesh: whether every core wears as the hottest does.
    pub as_hottest: bool,
}

/// Which cores have failed.
#[derive(Clone, Debug)]
pub struct State {
    pub failures: usize,
    history: usize,
    pub groups: Vec<u16>,
    /// In a mesh: the number of working cores in each group.
    group_sizes: [usize; MESH_GROUPS],
}

fn neighbours(core: usize, rows: usize, cols: usize) -> impl Iterator<Item = usize> {
    // Division is faster on 32 bits.
    let (row, col) = ((core as u32 / cols as u32) as usize, (core as u32 % cols as u32) as usize);
    let sides = [
        (row > 0, core.wrapping_sub(cols)),
        (col > 0, core.wrapping_sub(1)),
        (col + 1 < cols, core + 1),
        (row + 1 < rows, core + cols),
    ];
    sides.into_iter().filter_map(|(exists, neighbour)| exists.then_some(neighbour))
}

impl Ageing {
    pub fn group_count(&self) -> usize {
        match self.layout {
            Layout::Mesh { .. } => MESH_GROUPS,
            Layout::Table { .. } => self.cores,
        }
    }

    /// Returns the Weibull shape if the model is scale-free in time, which requires a single phase.
    pub fn scale_free_shape(&self) -> Option<f64> {
        (self.schedule.phases() == 1).then_some(self.shape)
    }

    pub fn initial_state(&self) -> State {
        let mut group_sizes = [0; MESH_GROUPS];
        let group = |core: usize| match self.layout {
            Layout::Mesh { rows, cols } => {
                let group = neighbours(core, rows, cols).count();
                group_sizes[group] += 1;
                group as u16
            }
            Layout::Table { .. } => core as u16,
        };
        State { failures: 0, history: 0, groups: (0..self.cores).map(group).collect(), group_sizes }
    }

    /// Returns a function from a group's index to its profile in `state`.
    #[inline]
    pub fn profiles_in(&self, state: &State) -> impl Fn(usize) -> usize + use<> {
        let (first, stride) = match self.layout {
            Layout::Mesh { .. } if self.as_hottest => (
                state.failures * MESH_GROUPS
                    + state.group_sizes.iter().rposition(|&size| size > 0).unwrap_or(0),
                0,
            ),
            Layout::Mesh { .. } => (state.failures * MESH_GROUPS, 1),
            Layout::Table { .. } => (state.history * self.cores, 1),
        };
        move |group| first + stride * group
    }

    /// Returns the groups that still have working cores.
    pub fn working_groups(&self, state: &State) -> impl Iterator<Item = usize> {
        (0..self.group_count()).filter(|&group| match self.layout {
            Layout::Mesh { .. } => state.group_sizes[group] > 0,
            Layout::Table { .. } => state.groups[group] != FAILED,
        })
    }

    /// Fails `core`, and calls `on_regroup(survivor, group)` for each core that moves from `group` to `group - 1`.
    #[inline]
    pub fn fail(&self, state: &mut State, core: usize, mut on_regroup: impl FnMut(usize, usize)) {
        let group = std::mem::replace(&mut state.groups[core], FAILED);
        state.failures += 1;
        match &self.layout {
            Layout::Table { next } => {
                state.history = next.get(state.history * self.cores + core).map_or(0, |&next| next as usize)
            }
            &Layout::Mesh { rows, cols } => {
                state.group_sizes[usize::from(group)] -= 1;
                for neighbour in neighbours(core, rows, cols) {
                    let from = state.groups[neighbour];
                    if from != FAILED {
                        state.groups[neighbour] -= 1;
                        state.group_sizes[usize::from(from)] -= 1;
                        state.group_sizes[usize::from(from) - 1] += 1;
                        on_regroup(neighbour, from.into());
                    }
                }
            }
        }
    }

    /// Returns the approximation in which every core ages like the hottest working core.
    pub fn as_hottest(&self) -> Self {
        let Layout::Table { .. } = self.layout else { return Self { as_hottest: true, ..self.clone() } };
        let mut rates = Vec::with_capacity(self.wear_rates.count() * self.schedule.phases());
        for first in (0..self.wear_rates.count()).step_by(self.cores) {
            let profiles = first..first + self.cores;
            let max_rate = |phase| {
                profiles.clone().map(|profile| self.wear_rates.rate(profile, phase)).fold(0.0, f64::max)
            };
            let max_rate: Vec<f64> = (0..self.schedule.phases()).map(max_rate).collect();
            for profile in profiles {
                let is_working = self.wear_rates.rate(profile, 0) > 0.0;
                rates.extend(max_rate.iter().map(|&rate| if is_working { rate } else { 0.0 }));
            }
        }
        self.with_rates(self.schedule.clone(), rates)
    }

    /// Returns the approximation in which phases are replaced by their mean rate, and any overload is fatal at once.
    pub fn averaged(&self) -> Self {
        let rates = (0..self.wear_rates.count())
            .map(|profile| self.wear_rates.mean_rate(profile, &self.schedule))
            .collect();
        self.with_rates(Schedule::new([(1.0, self.schedule.min_tolerated)].into_iter()), rates)
    }

    fn with_rates(&self, schedule: Schedule, rates: Vec<f64>) -> Self {
        Self { wear_rates: WearRates::new(rates, &schedule), schedule, layout: self.layout.clone(), ..*self }
    }
}
