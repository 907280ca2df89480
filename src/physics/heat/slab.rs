//! One lateral mode of a uniform layer, as a two-port (Π) network of three conductances per unit area.

use super::stack::Material;

/// Thickness, in decay lengths, beyond which no heat reaches a layer's opposite face.
const MAX_DECAY_LENGTHS: f64 = 30.0;

/// How conduction through a layer's thickness is modelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DepthModel {
    /// The exact solution of the heat equation.
    Exact,
    /// One resistance between the faces. The fraction `upper_fraction` of the lateral conductance and heat capacity is
    /// lumped at the upper face, and the rest at the lower. HotSpot lumps everything at the upper face.
    Lumped { upper_fraction: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Slab {
    /// In metres.
    pub thickness: f64,
    pub material: Material,
    pub lateral: bool,
    pub depth: DepthModel,
}

/// The Π network of a slab, in W/(m²·K). The upper face is the one away from the sink.
#[derive(Clone, Copy, Debug)]
pub struct Conductances {
    pub series: f64,
    /// Shunt conductance at the upper face (and `lower` at the lower), from lateral conduction and heat storage.
    pub upper: f64,
    pub lower: f64,
}

impl Slab {
    /// Returns the Π network for the mode whose squared wavenumber is `squared_wavenumber`.
    #[inline(always)]
    pub fn conductances(&self, squared_wavenumber: f64, frequency: f64) -> Conductances {
        let Material { conductivity, heat_capacity } = self.material;
        let direct = conductivity / self.thickness;
        let lateral_term = if self.lateral { conductivity * squared_wavenumber } else { 0.0 };
        let shunt = self.thickness * (lateral_term + frequency * heat_capacity);
        let upper_fraction = match self.depth {
            DepthModel::Lumped { upper_fraction } => upper_fraction,
            DepthModel::Exact if shunt > 0.0 => return exact_conductances(direct, (shunt / direct).sqrt()),
            DepthModel::Exact => 0.0,
        };
        Conductances { series: direct, upper: upper_fraction * shunt, lower: (1.0 - upper_fraction) * shunt }
    }
}

/// For a layer `depth` decay lengths thick: series `direct` × depth/sinh(depth), shunt `direct` × depth tanh(depth/2).
#[inline]
fn exact_conductances(direct: f64, depth: f64) -> Conductances {
    let absorbed = if depth < MAX_DECAY_LENGTHS { -libm::expm1(-depth) } else { 1.0 };
    let scale = direct * depth / (2.0 - absorbed);
    let face_shunt = scale * absorbed;
    Conductances { series: 2.0 * scale * (1.0 - absorbed) / absorbed, upper: face_shunt, lower: face_shunt }
}

impl Conductances {
    /// Terminates the lower face with the impedance `load`, in m²·K/W. Returns the input impedance at the upper face,
    /// and the fraction of the heat entering there that reaches the load.
    #[inline(always)]
    pub fn terminated_with(self, load: f64) -> (f64, f64) {
        let below = 1.0 + self.lower * load;
        let total = below + self.series * load;
        let scale = 1.0 / (self.upper * total + self.series * below);
        (total * scale, self.series * scale)
    }

    /// Returns the admittance at the lower face when the upper face is adiabatic.
    pub fn lower_admittance(self) -> f64 {
        self.lower + self.series * self.upper / (self.series + self.upper)
    }
}
