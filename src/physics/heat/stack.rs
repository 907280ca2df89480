//! The layers through which heat flows from the transistors to the air.

use crate::physics::floorplan::Rectangle;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    /// In W/(m·K).
    pub conductivity: f64,
    /// Volumetric heat capacity in J/(m³·K).
    pub heat_capacity: f64,
}

/// A region of a layer that is made of a different material.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Patch {
    pub region: Rectangle,
    pub material: Material,
}

/// A die, a bond layer or a thermal interface material. All layers of a stack have the same outline.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StackLayer {
    /// In metres.
    pub thickness: f64,
    pub material: Material,
    /// Whether the layer conducts heat laterally.
    pub lateral: bool,
    pub patches: Vec<Patch>,
}

/// A square plate centred on the stack: the heat spreader or the heat sink.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plate {
    /// In metres, as is `side`.
    pub thickness: f64,
    pub side: f64,
    pub material: Material,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stack {
    /// Ordered towards the sink.
    pub layers: Vec<StackLayer>,
    /// At least as wide as the layers, and no wider than the sink.
    pub spreader: Plate,
    pub sink: Plate,
    /// Total resistance from the sink's far face to the air, in K/W.
    pub convection_resistance: f64,
    /// Heat capacity of the fins, in J/K.
    pub convection_capacity: f64,
}

impl StackLayer {
    pub fn uniform(thickness: f64, material: Material) -> Self {
        Self { thickness, material, lateral: true, patches: Vec::new() }
    }
}

impl Stack {
    pub fn patches(&self) -> impl Iterator<Item = &Patch> {
        self.layers.iter().flat_map(|layer| &layer.patches)
    }

    /// Returns rough bounds on the relevant time constants, in seconds: a fraction of the first die's, and the sink's.
    pub fn time_constants(&self, die_area: f64) -> (f64, f64) {
        let layers = self.layers.iter().map(|layer| (layer.thickness, layer.material, die_area));
        let plates = [self.spreader, self.sink]
            .map(|plate| (plate.thickness, plate.material, plate.side * plate.side));
        let (mut slowest, mut capacity) = (0.0, 0.0);
        for (thickness, material, area) in layers.chain(plates) {
            capacity += material.heat_capacity * thickness * area;
            slowest += capacity * thickness / (material.conductivity * area);
        }
        slowest += (capacity + self.convection_capacity) * self.convection_resistance;
        let resistance: f64 =
            self.layers.iter().map(|layer| layer.thickness / layer.material.conductivity).sum();
        let die_time_constant = self.layers[0].material.heat_capacity * self.layers[0].thickness * resistance;
        ((0.3 * die_time_constant).min(1e-4 * slowest), slowest)
    }
}
