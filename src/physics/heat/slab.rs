//! One uniform layer, as one sideways mode sees it: three conductances, each for a square metre.

use super::stack::Material;

/// Beyond this depth, in decay lengths, nothing reaches a layer's other face.
const OPAQUE: f64 = 30.0;

/// How a layer's depth is modelled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    /// As the heat equation has it.
    Exact,
    /// A resistance from face to face. This share of the sideways conductance and the heat capacity is on the upper
    /// face, and the rest on the lower. HotSpot has all of it there.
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

/// In W/(m²·K). The upper face is the one away from the sink.
#[derive(Clone, Copy, Debug)]
pub struct Conductances {
    pub through: f64,
    /// What the mode loses on each face, by spreading and by storing heat.
    pub upper: f64,
    pub lower: f64,
}

impl Slab {
    /// `wavenumber` is the mode's squared one.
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

/// For a layer of `depth` decay lengths: `direct` × depth/sinh(depth), and `direct` × depth × tanh(depth/2).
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
    /// With the impedance `load` under it, in m²·K/W: the impedance at its upper face, and the share of the heat
    /// entering there that reaches the load.
    #[inline(always)]
    pub fn over(self, load: f64) -> (f64, f64) {
        let below = 1.0 + self.lower * load;
        let total = below + self.through * load;
        let scale = 1.0 / (self.upper * total + self.through * below);
        (total * scale, self.through * scale)
    }

    /// The admittance at its lower face, with nothing on the upper.
    pub fn seen_from_below(self) -> f64 {
        self.lower + self.through * self.upper / (self.through + self.upper)
    }
}
