//! Parsing and conversion of units, as written in fields and in file headers.

use super::field::Field;
use super::problem::round_to_digits;

/// In kelvin.
pub(crate) const ZERO_CELSIUS: f64 = 273.15;
/// A year has 365 days.
pub(crate) const HOURS_IN_YEAR: f64 = 8760.0;
const HOUR: f64 = 3600.0;
const YEAR: f64 = HOURS_IN_YEAR * HOUR;
/// 1 FIT is one failure in this many hours.
const FIT: f64 = 1e9;

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Temperature,
    Time,
    Rate,
    Length,
    Area,
    Power,
    PowerDensity,
    Voltage,
    Energy,
    CurrentDensity,
    ThermalResistance,
    Conductivity,
    HeatCapacity,
    VolumetricHeatCapacity,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unit {
    pub quantity: Quantity,
    /// `ratio[0]` of this unit equals `ratio[1]` SI units. Kept as a ratio so that 50 ms gives exactly 0.05 s.
    ratio: [f64; 2],
    /// The unit's zero point, in the SI unit.
    offset: f64,
}

const fn unit(quantity: Quantity, own: f64, si: f64) -> Unit {
    Unit { quantity, ratio: [own, si], offset: 0.0 }
}

/// Each unit's spellings, as normalised by [`normalise`].
const UNITS: &[(&str, Unit)] = {
    use Quantity::*;
    &[
        ("k kelvin kelvins", Unit::KELVIN),
        ("c celsius centigrade", Unit::CELSIUS),
        ("f fahrenheit", Unit { offset: ZERO_CELSIUS - 32.0 / 1.8, ..unit(Temperature, 9.0, 5.0) }),
        ("ps picosecond picoseconds", unit(Time, 1e12, 1.0)),
        ("ns nsec nanosecond nanoseconds", unit(Time, 1e9, 1.0)),
        ("us usec microsecond microseconds", unit(Time, 1e6, 1.0)),
        ("ms msec millisecond milliseconds", unit(Time, 1e3, 1.0)),
        ("s sec secs second seconds", Unit::SECOND),
        ("min mins minute minutes", unit(Time, 1.0, 60.0)),
        ("h hr hrs hour hours", unit(Time, 1.0, HOUR)),
        ("d day days", unit(Time, 1.0, 24.0 * HOUR)),
        ("wk week weeks", unit(Time, 1.0, 168.0 * HOUR)),
        ("mo month months", unit(Time, 12.0, YEAR)),
        ("y yr yrs year years", unit(Time, 1.0, YEAR)),
        ("hz", unit(Rate, 1.0, 1.0)),
        ("khz", unit(Rate, 1.0, 1e3)),
        ("mhz", unit(Rate, 1.0, 1e6)),
        ("ghz", unit(Rate, 1.0, 1e9)),
        ("fit", unit(Rate, FIT * HOUR, 1.0)),
        ("nm nanometre nanometres nanometer nanometers", unit(Length, 1e9, 1.0)),
        ("um micron microns micrometre micrometres micrometer micrometers", unit(Length, 1e6, 1.0)),
        ("mm millimetre millimetres millimeter millimeters", unit(Length, 1e3, 1.0)),
        ("cm centimetre centimetres centimeter centimeters", unit(Length, 100.0, 1.0)),
        ("m metre metres meter meters", Unit::METRE),
        ("mil mils", unit(Length, 1e7, 254.0)),
        ("in inch inches", unit(Length, 1e4, 254.0)),
        ("um2", unit(Area, 1e12, 1.0)),
        ("mm2 sqmm", unit(Area, 1e6, 1.0)),
        ("cm2", unit(Area, 1e4, 1.0)),
        ("m2", unit(Area, 1.0, 1.0)),
        ("nw", unit(Power, 1e9, 1.0)),
        ("uw microwatt microwatts", unit(Power, 1e6, 1.0)),
        ("mw milliwatt milliwatts", unit(Power, 1e3, 1.0)),
        ("w watt watts", Unit::WATT),
        ("kw kilowatt kilowatts", unit(Power, 1.0, 1e3)),
        ("w/m2", unit(PowerDensity, 1.0, 1.0)),
        ("w/cm2", unit(PowerDensity, 1.0, 1e4)),
        ("w/mm2", unit(PowerDensity, 1.0, 1e6)),
        ("mw/mm2", unit(PowerDensity, 1.0, 1e3)),
        ("mv millivolt millivolts", unit(Voltage, 1e3, 1.0)),
        ("v volt volts", unit(Voltage, 1.0, 1.0)),
        ("mev", unit(Energy, 1e3, 1.602_176_634e-19)),
        ("ev", unit(Energy, 1.0, 1.602_176_634e-19)),
        ("a/m2", unit(CurrentDensity, 1.0, 1.0)),
        ("a/cm2", unit(CurrentDensity, 1.0, 1e4)),
        ("a/mm2", unit(CurrentDensity, 1.0, 1e6)),
        ("ka/cm2", unit(CurrentDensity, 1.0, 1e7)),
        // Read as MA/cm², because 1 mA/cm² is far too small to cause wear.
        ("ma/cm2", unit(CurrentDensity, 1.0, 1e10)),
        ("k/w c/w", unit(ThermalResistance, 1.0, 1.0)),
        ("w/mk w/m/k w/km w/mc", unit(Conductivity, 1.0, 1.0)),
        ("w/cmk w/cm/k", unit(Conductivity, 1.0, 100.0)),
        ("j/k j/c", unit(HeatCapacity, 1.0, 1.0)),
        ("kj/k", unit(HeatCapacity, 1.0, 1e3)),
        ("j/m3k j/m3/k", unit(VolumetricHeatCapacity, 1.0, 1.0)),
        ("j/cm3k j/cm3/k", unit(VolumetricHeatCapacity, 1.0, 1e6)),
    ]
};

/// Normalises a unit's spelling: lower case, without whitespace, brackets, or degree and multiplication signs.
fn normalise(text: &str) -> String {
    let normalise_char = |c: char| match c {
        'µ' | 'μ' => Some('u'),
        '²' => Some('2'),
        '³' => Some('3'),
        '℃' => Some('c'),
        '℉' => Some('f'),
        '\u{212a}' => Some('k'),
        '°' | 'º' | '˚' | '·' | '⋅' | '*' | '^' | '-' | '_' | '(' | ')' | '[' | ']' => None,
        _ => (!c.is_whitespace()).then_some(c),
    };
    let text: String = text.to_lowercase().chars().filter_map(normalise_char).collect();
    ["degrees", "degree", "deg"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text).into()
}

impl Unit {
    pub const KELVIN: Self = unit(Quantity::Temperature, 1.0, 1.0);
    pub const CELSIUS: Self = Self { offset: ZERO_CELSIUS, ..Self::KELVIN };
    pub const SECOND: Self = unit(Quantity::Time, 1.0, 1.0);
    pub const METRE: Self = unit(Quantity::Length, 1.0, 1.0);
    pub const WATT: Self = unit(Quantity::Power, 1.0, 1.0);

    /// Parses a unit, ignoring case. "per hour", "1/h" and "/h" are rates.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > 40 {
            return None;
        }
        let lookup = |name: &str| {
            UNITS.iter().find(|(names, _)| names.split(' ').any(|other| other == name)).map(|entry| entry.1)
        };
        let name = normalise(text);
        match ["per", "1/", "/"].iter().find_map(|per| name.strip_prefix(per)) {
            Some(rest) => {
                let [own, si] = lookup(rest).filter(|unit| unit.quantity == Quantity::Time)?.ratio;
                Some(unit(Quantity::Rate, si, own))
            }
            None => lookup(&name),
        }
    }

    /// Parses a unit, and returns it only if it measures `quantity`.
    pub fn parse_as(quantity: Quantity, text: &str) -> Option<Self> {
        Self::parse(text).filter(|unit| unit.quantity == quantity)
    }

    /// Converts `value` to another unit of the same quantity.
    pub fn convert(self, value: f64, to: Self) -> f64 {
        if self == to {
            return value;
        }
        (value * self.ratio[1] / self.ratio[0] + self.offset - to.offset) * to.ratio[0] / to.ratio[1]
    }
}

/// Converts `value` from the unit `from` to `to`. Returns `None` unless they are spelt alike, or are known units of
/// the same quantity. A temperature `difference` is scaled but not offset.
pub(crate) fn convert_between(value: f64, from: &str, to: &str, difference: bool) -> Option<f64> {
    if normalise(from) == normalise(to) {
        return Some(value);
    }
    let to = Unit::parse(to)?;
    let from = Unit::parse_as(to.quantity, from)?;
    let from = if difference { Unit { offset: to.offset, ..from } } else { from };
    // Without the rounding, 35 °C would be shown as 308.15000000000003.
    Some(round_to_digits(from.convert(value, to), 13))
}

impl Field {
    /// Whether the field is a temperature, which may also be given as text with a unit, such as "125 °C".
    pub(crate) fn is_temperature(&self) -> bool {
        self.unit == "K"
    }
}

/// Parses a number followed by a temperature unit, and returns it in kelvin.
pub(crate) fn read_temperature(text: &str, difference: bool) -> Option<f64> {
    let text = text.trim().replace('−', "-");
    let digits = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    let number = text[..digits].parse().ok().filter(|number: &f64| number.is_finite())?;
    convert_between(number, &text[digits..], "K", difference)
}

#[cfg(test)]
mod tests {
    use super::convert_between;

    #[test]
    fn conversions_match_unit_definitions() {
        for (value, from, to, expected) in [
            (125.0, "°C", "K", 398.15),
            (95.0, " deg F", "K", 308.15),
            (-40.0, "℉", "celsius", -40.0),
            (10.0, "years", "hours", 87_600.0),
            (18.0, "months", "years", 1.5),
            (50.0, "ms", "s", 0.05),
            (3.0, "µs", "s", 3e-6),
            (3.0, "mm", "m", 0.003),
            (1.0, "in", "m", 0.0254),
            (80.0, "mm^2", "m²", 8e-5),
            (1000.0, "FIT", "per hour", 1e-6),
            (24.0, "/day", "1/hours", 1.0),
            (1.5, "MA/cm^2", "A/cm²", 1.5e6),
            (0.8, "°C/W", "K/W", 0.8),
            (1.3, "W/cm-K", "W/(m·K)", 130.0),
            (900.0, "meV", "eV", 0.9),
            (2.0, "busy cores", "busy cores", 2.0),
        ] {
            assert_eq!(convert_between(value, from, to, false), Some(expected), "{from}");
        }
    }

    #[test]
    fn temperature_difference_is_scaled_without_offset() {
        assert_eq!(convert_between(40.0, "°C", "K", true), Some(40.0));
        assert_eq!(convert_between(72.0, "°F", "K", true), Some(40.0));
    }

    #[test]
    fn incompatible_and_unknown_units_do_not_convert() {
        for (from, to) in [("m", "s"), ("W", "K"), ("furlongs", "m"), ("", "K"), ("per mm", "per hour")] {
            assert_eq!(convert_between(1.0, from, to, false), None, "{from}");
        }
    }
}
