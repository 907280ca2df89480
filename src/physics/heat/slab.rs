//! One lateral mode of a uniform layer, as a two-port (Π) network of three conductances per unit area.

use super::stack::Material;

/// Thickness, in decay lengths, beyond which no heat reaches a layer's opposite face.
const OPAQUE: f64 = 30.0;

/// How conduction through a layer's thickness is modelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    /// The exact solution of the heat equation.
    Exact,
    /// One resistance between the faces. The fraction `upper_share` of the lateral conductance and heat capacity is
    /// lumped at the upper face, and the rest at the lower. HotSpot lumps everything at the upper face.
    Lumped { upper_share: f64 },
}

#[derive(Clone, Copy, Debug)]
pub struct Slab {
    /// In metres.
    pub thickness: f64,
    pub material: Material,
    pub lateral: bool,
    pub depth: Depth,
}

/// The Π network of a slab, in W/(m²·K). The upper face is the one away from the sink.
#[derive(Clone, Copy, Debug)]
pub struct Conductances {
    pub through: f64,
    /// Shunt conductance at the upper face (and `lower` at the lower), from lateral conduction and heat storage.
    pub upper: f64,
    pub lower: f64,
}

impl Slab {
    /// Returns the Π network for the mode whose squared wavenumber is `wavenumber`.
    #[inline(always)]
    pub fn conductances(&self, wavenumber: f64, frequency: f64) -> Conductances {
        let Material { conductivity, heat_capacity } = self.material;
        let direct = conductivity / self.thickness;
        let sideways = if self.lateral { conductivity * wavenumber } else { 0.0 };
        let loss = self.thickness * (sideways + frequency * heat_capacity);
        let upper_share = match self.depth {
            Depth::Lumped { upper_share } => upper_share,
            Depth::Exact if loss > 0.0 => return exact(direct, (loss / direct).sqrt()),
            Depth::Exact => 0.0,
        };
        Conductances { through: direct, upper: upper_share * loss, lower: (1.0 - upper_share) * loss }
    }
}

/// For a layer `depth` decay lengths thick: series `direct` × depth/sinh(depth), shunt `direct` × depth tanh(depth/2).
#[inline]
fn exact(direct: f64, depth: f64) -> Conductances {
    let absorbed = if depth < OPAQUE { -libm::expm1(-depth) } else { 1.0 };
    let scale = direct * depth / (2.0 - absorbed);
    let on_each_face = scale * absorbed;
    Conductances {
        through: 2.0 * scale * (1.0 - absorbed) / absorbed,
        upper: on_each_face,
        lower: on_each_face,
    }
}

impl Conductances {
    /// Terminates the lower face with the impedance `load`, in m²·K/W. Returns the input impedance at the upper face,
    /// and the fraction of the heat entering there that reaches the load.
    #[inline(always)]
    pub fn over(self, load: f64) -> (f64, f64) {
        let below = 1.0 + self.lower * load;
        let total = below + self.through * load;
        let scale = 1.0 / (self.upper * total + self.through * below);
        (total * scale, self.through * scale)
    }

    /// Returns the admittance at the lower face when the upper face is adiabatic.
    pub fn seen_from_below(self) -> f64 {
        self.lower + self.through * self.upper / (self.through + self.upper)
    }
}
