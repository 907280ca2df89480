//! The layers that heat passes on its way from the transistors to the air.

/// One layer of one material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StackLayer {
    /// In metres.
    pub thickness: f64,
    /// In W/(m·K).
    pub conductivity: f64,
    /// In J/(m³·K).
    pub heat_capacity: f64,
    /// The side in metres of a square centred on the die, or `None` for a layer with the die's own outline.
    pub side: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stack {
    /// From the layer that the power enters to the sink. None is narrower than the one before it.
    pub layers: Vec<StackLayer>,
    /// From the sink's whole far face to the air, in K/W.
    pub convection_resistance: f64,
    /// Of the fins, in J/K.
    pub convection_capacity: f64,
}

impl StackLayer {
    /// Through a square metre of it, in K/W.
    pub fn resistance(&self) -> f64 {
        self.thickness / self.conductivity
    }
}

impl Stack {
    /// Rough bounds on the time constants that matter, in seconds: a fraction of the die's, and the sink's.
    pub fn time_constants(&self, die_area: f64) -> (f64, f64) {
        let (mut slowest, mut capacity) = (0.0, 0.0);
        for layer in &self.layers {
            let area = layer.side.map_or(die_area, |side| side * side);
            capacity += layer.heat_capacity * layer.thickness * area;
            slowest += capacity * layer.thickness / (layer.conductivity * area);
        }
        slowest += (capacity + self.convection_capacity) * self.convection_resistance;
        let die_sized = self.layers.iter().filter(|layer| layer.side.is_none());
        let die = self.layers[0];
        let dies_own = die.heat_capacity * die.thickness * die_sized.map(StackLayer::resistance).sum::<f64>();
        // Lags much closer together than this could not be told apart.
        ((0.3 * dies_own).min(1e-4 * slowest), slowest)
    }
}
