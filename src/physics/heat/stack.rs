//! The layers that heat passes on its way from the transistors to the air.

use crate::physics::floorplan::Rectangle;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Material {
    /// In W/(m·K).
    pub conductivity: f64,
    /// In J/(m³·K).
    pub heat_capacity: f64,
}

/// A part of a layer that is of another material than the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Patch {
    pub place: Rectangle,
    pub material: Material,
}

/// A die, or the bond or paste on one. All of a stack's layers have the same outline.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StackLayer {
    /// In metres.
    pub thickness: f64,
    pub material: Material,
    /// Whether heat flows sideways in it.
    pub lateral: bool,
    pub patches: Vec<Patch>,
}

/// A square that is centred on the stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plate {
    /// In metres, like the side.
    pub thickness: f64,
    pub side: f64,
    pub material: Material,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Stack {
    /// From the one farthest from the sink.
    pub layers: Vec<StackLayer>,
    /// It is no narrower than the layers, and the sink no narrower than it.
    pub spreader: Plate,
    pub sink: Plate,
    /// From the sink's whole far face to the air, in K/W.
    pub convection_resistance: f64,
    /// Of the fins, in J/K.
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

    /// Rough bounds on the time constants that matter, in seconds: a fraction of the first die's, and the sink's.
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
        let dies_own = self.layers[0].material.heat_capacity * self.layers[0].thickness * resistance;
        ((0.3 * dies_own).min(1e-4 * slowest), slowest)
    }
}
