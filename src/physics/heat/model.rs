//! The thermal model: blocks in a stack of layers, and their temperatures for a given power. Results are cached.

use super::foster::FosterNetwork;
use super::geometry::{Geometry, MeshResolution};
use super::solver::{CellRises, PowerPattern, ResponseMethod, Solver};
use super::stack::Stack;
use crate::fields::choices;
use crate::numeric::Progress;
use crate::numeric::cache::Cache;
use crate::physics::floorplan::Rectangle;
use std::sync::Arc;

choices! {
    enum HeatModel {
        /// One node for each layer and cell, as in HotSpot.
        Compact = ("compact", "Compact, as HotSpot"),
        /// The heat equation, solved through each layer's thickness.
        Resolved = ("resolved", "Resolved in depth"),
    }
}

type Excitation = (ThermalModel, Vec<PowerPattern>, ResponseMethod);

static SOLVERS: Cache<Solver, ThermalModel> = Cache::new(2);
static RISES: Cache<Vec<f64>, (ThermalModel, Vec<f64>)> = Cache::new(64);
static RESPONSES: Cache<Vec<Vec<f64>>, Excitation> = Cache::new(3);
static FOSTER_NETWORKS: Cache<FosterNetwork, (Excitation, Vec<f64>, bool)> = Cache::new(2);

/// Everything that determines the blocks' temperatures, apart from their power and the ambient temperature.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ThermalModel {
    pub kind: HeatModel,
    pub stack: Stack,
    /// The outline shared by all layers.
    pub outline: Rectangle,
    /// Each block dissipates its power, and has its temperature taken, on its layer's face away from the sink.
    pub blocks: Arc<[Rectangle]>,
    pub block_layers: Arc<[usize]>,
}

impl ThermalModel {
    /// Creates a model with all `blocks` on the stack's first layer.
    pub fn single_die(blocks: &[Rectangle], stack: Stack, kind: HeatModel) -> Self {
        let outline = Rectangle::bounding_box(blocks.iter().copied());
        Self { kind, stack, outline, blocks: blocks.into(), block_layers: vec![0; blocks.len()].into() }
    }

    /// Whether the model is solved on two grids with Richardson extrapolation. A compact model of one die and its
    /// interface uses one uniform grid, slightly warm in small blocks, so that saved scenarios keep their results.
    pub(super) fn is_extrapolated(&self) -> bool {
        self.kind == HeatModel::Resolved || self.stack.layers.len() > 2
    }

    pub(crate) fn mesh_resolution(&self) -> MeshResolution {
        let cells = if self.is_extrapolated() { 20.0 } else { 64.0 };
        MeshResolution { cells, coupled_modes: [24, 14], tolerance: 1e-5 }
    }

    pub(super) fn solver(&self) -> Result<Arc<Solver>, String> {
        SOLVERS.get_or_try_insert_with(self.clone(), || {
            Ok(Solver::new(self, &Geometry::all_grids(self, self.mesh_resolution())?, 0.0))
        })
    }

    /// Returns each block's mean steady-state rise above ambient, in kelvin, for the block powers `watts`.
    pub fn steady_rises(&self, watts: &[f64], progress: Progress) -> Result<Arc<Vec<f64>>, String> {
        RISES.get_or_try_insert_with((self.clone(), watts.to_vec()), || self.solver()?.rises(watts, progress))
    }

    pub fn cell_rises(&self, watts: &[f64]) -> Result<CellRises, String> {
        self.solver()?.cell_rises(watts)
    }

    /// Returns every block's steady-state rise for each power pattern, in K/W.
    pub fn steady_responses(
        &self,
        patterns: &[PowerPattern],
        method: ResponseMethod,
        progress: Progress,
    ) -> Result<Arc<Vec<Vec<f64>>>, String> {
        RESPONSES.get_or_try_insert_with((self.clone(), patterns.to_vec(), method), || {
            self.solver()?.responses(self.blocks.len(), patterns, method, progress)
        })
    }

    /// Returns the Foster network for `patterns`, valid for power that is constant for at least `shortest` seconds.
    pub fn foster_network(
        &self,
        patterns: &[PowerPattern],
        method: ResponseMethod,
        shortest: f64,
        progress: Progress,
    ) -> Result<Arc<FosterNetwork>, String> {
        let (time_constants, coarse) = (
            FosterNetwork::time_constants_for(self, shortest),
            FosterNetwork::allows_coarse_grid(self, shortest),
        );
        let key = ((self.clone(), patterns.to_vec(), method), time_constants.clone(), coarse);
        FOSTER_NETWORKS.get_or_try_insert_with(key, || {
            FosterNetwork::fit(self, patterns, method, time_constants, coarse, progress)
        })
    }
}
