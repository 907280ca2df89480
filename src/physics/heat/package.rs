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
