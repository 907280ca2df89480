//! Who carries one load's power, and how hot that makes every block.

use super::tiled_chip::Load;
use crate::numeric::add_scaled;

#[derive(Clone)]
pub struct Heat<'a> {
    load: &'a Load,
    /// The watts that each core was given, and those that all working cores share evenly.
    own_watts: Vec<f64>,
    pooled_watts: f64,
    /// Every block's rise from all but the pooled watts, and from one watt in every working core.
    own_rises: Vec<f64>,
    pooled_rises: Vec<f64>,
    /// And from the leakage, which `own_rises` includes. Empty if the chip does not leak.
    leakage_rises: Vec<f64>,
    /// Whether the leakage has no steady state.
    pub runs_away: bool,
}

impl<'a> Heat<'a> {
    /// With no core at work yet. The working cores will share the watts of the `pooled` tiles.
    pub fn new(load: &'a Load, tiles: usize, pooled: &[usize]) -> Self {
        let cold = vec![0.0; load.responses[0].len()];
        let mut own_rises = cold.clone();
        for routers_or_shared in tiles..=2 * tiles {
            add_scaled(&mut own_rises, &load.responses[routers_or_shared], load.watts[routers_or_shared]);
        }
        Self {
            load,
            own_watts: load.watts[..tiles].into(),
            pooled_watts: pooled.iter().map(|&tile| load.watts[tile]).sum(),
            own_rises,
            pooled_rises: cold,
            leakage_rises: Vec::new(),
            runs_away: false,
        }
    }

    /// With so many cores `working`.
    #[inline]
    pub fn rises(&self, working: usize) -> impl Iterator<Item = f64> {
        let each = self.pooled_watts / working.max(1) as f64;
        self.own_rises.iter().zip(&self.pooled_rises).map(move |(own, pooled)| own + each * pooled)
    }

    /// Each block belongs to one of the `sources`, and only those that are `running` leak.
    pub fn settle_leakage(&mut self, sources: &[usize], running: &[bool], working: usize) {
        let Some(leakage) = &self.load.leakage else { return };
        add_scaled(&mut self.own_rises, &self.leakage_rises, -1.0);
        let base: Vec<f64> = self.rises(working).map(|rise| leakage.ambient + rise).collect();
        let (rises, is_steady) = leakage.rises(&base, sources, running);
        add_scaled(&mut self.own_rises, &rises, 1.0);
        (self.leakage_rises, self.runs_away) = (rises, !is_steady);
    }

    /// The core of `tile` takes up the work of the tile `from`.
    pub fn start_core(&mut self, tile: usize, from: usize) {
        self.own_watts[tile] = self.own_watts[from];
        add_scaled(&mut self.own_rises, &self.load.responses[tile], self.own_watts[tile]);
        add_scaled(&mut self.pooled_rises, &self.load.responses[tile], 1.0);
    }

    /// Its work goes to the `heir`, or else to all the working cores.
    pub fn stop_core(&mut self, tile: usize, heir: Option<usize>) {
        add_scaled(&mut self.own_rises, &self.load.responses[tile], -self.own_watts[tile]);
        add_scaled(&mut self.pooled_rises, &self.load.responses[tile], -1.0);
        match heir {
            Some(heir) => self.start_core(heir, tile),
            None => self.pooled_watts += self.own_watts[tile],
        }
    }

    pub fn stop_routers(&mut self, source: usize) {
        add_scaled(&mut self.own_rises, &self.load.responses[source], -self.load.watts[source]);
    }
}
