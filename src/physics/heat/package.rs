/// In SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layer {
    pub thickness: f64,
    pub conductivity: f64,
    /// For each cubic metre.
    pub heat_capacity: f64,
}

/// The die fits on the spreader, and the spreader on the sink. Both are squares centred on the die.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Package {
    /// Die, interface, spreader, sink.
    pub layers: [Layer; 4],
    pub spreader_side: f64,
    pub sink_side: f64,
    /// From the sink's whole far face to the air.
    pub convection_resistance: f64,
    pub convection_capacity: f64,
}

impl Package {
    /// Rough bounds on the time constants that matter, in seconds: a fraction of the die's, and the sink's.
    pub fn time_constants(&self, die_area: f64) -> (f64, f64) {
        let areas =
            [die_area, die_area, self.spreader_side * self.spreader_side, self.sink_side * self.sink_side];
        let (mut slowest, mut capacity) = (0.0, 0.0);
        for (layer, area) in self.layers.iter().zip(areas) {
            capacity += layer.heat_capacity * layer.thickness * area;
            slowest += capacity * layer.thickness / (layer.conductivity * area);
        }
        slowest += (capacity + self.convection_capacity) * self.convection_resistance;
        let [die, interface, ..] = self.layers;
        let own = die.heat_capacity
            * die.thickness
            * (die.thickness / die.conductivity + interface.thickness / interface.conductivity);
        // Lags much closer together than this could not be told apart.
        ((0.3 * own).min(1e-4 * slowest), slowest)
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> {
        let layers = self
            .layers
            .into_iter()
            .flat_map(|layer| [layer.thickness, layer.conductivity, layer.heat_capacity]);
        layers.chain([
            self.spreader_side,
            self.sink_side,
            self.convection_resistance,
            self.convection_capacity,
        ])
    }
}
