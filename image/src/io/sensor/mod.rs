//! Temperature sensors: the signal that each gives at a temperature, and the way back.

#[cfg(test)]
mod tests;
mod thermocouples;

use serde::{Deserialize, Serialize};

/// A standard sensor.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sensor {
    /// A resistance thermometer, with its ohms at 0 °C.
    Rtd {
        metal: Metal,
        nominal: f32,
    },
    Thermocouple(Thermocouple),
}

/// The element of a resistance thermometer, with its temperature coefficient in 10⁻⁵ per °C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Metal {
    Pt385,
    Pt391,
    Cu426,
    Cu428,
    Ni617,
}

/// A thermocouple's letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Thermocouple {
    R,
    S,
    B,
    J,
    T,
    E,
    K,
    N,
    A1,
    A2,
    A3,
    L,
}

/// A polynomial, from its constant term up, and the temperatures for which it holds.
struct Piece {
    from: f64,
    to: f64,
    terms: &'static [f64],
}

impl Sensor {
    /// The resistance thermometer of a metal such as `Pt` and a coefficient such as `0.00385`, if there is one.
    pub fn rtd(metal: &str, coefficient: &str, nominal: f32) -> Option<Self> {
        let metal = match (metal, coefficient) {
            ("Pt", "0.00385") => Metal::Pt385,
            ("Pt", "0.00391") => Metal::Pt391,
            ("Cu", "0.00426") => Metal::Cu426,
            ("Cu", "0.00428") => Metal::Cu428,
            ("Ni", "0.00617") => Metal::Ni617,
            _ => return None,
        };
        (nominal > 0.0).then_some(Self::Rtd { metal, nominal })
    }

    /// The thermocouple of a type such as `K` or `A-1`, if there is one.
    pub fn thermocouple(name: &str) -> Option<Self> {
        use Thermocouple::{A1, A2, A3, B, E, J, K, L, N, R, S, T};
        let mut all = [R, S, B, J, T, E, K, N, A1, A2, A3, L].into_iter();
        all.find(|letter| format!("{letter:?}") == name.replace('-', "")).map(Self::Thermocouple)
    }

    /// The lowest and the highest temperature that it measures.
    pub fn span(self) -> (f64, f64) {
        match self {
            Self::Rtd { metal: Metal::Pt385 | Metal::Pt391, .. } => (-200.0, 850.0),
            Self::Rtd { metal: Metal::Cu426, .. } => (-50.0, 200.0),
            Self::Rtd { metal: Metal::Cu428, .. } => (-180.0, 200.0),
            Self::Rtd { metal: Metal::Ni617, .. } => (-60.0, 180.0),
            // Below this its voltage is too small to tell, and near room temperature it even falls.
            Self::Thermocouple(Thermocouple::B) => (250.0, 1820.0),
            Self::Thermocouple(letter) => {
                let pieces = letter.pieces();
                (pieces[0].from, pieces[pieces.len() - 1].to)
            }
        }
    }

    /// Ohms, or mV against a cold junction at 0 °C.
    pub fn signal(self, celsius: f64) -> f64 {
        match self {
            Self::Rtd { metal, nominal } => f64::from(nominal) * metal.ratio(celsius),
            Self::Thermocouple(letter) => letter.millivolts(celsius),
        }
    }

    /// The temperature at which it gives `signal`, or the nearer end of its span.
    pub fn celsius(self, signal: f64) -> f64 {
        // The standards' inverse polynomials are off by up to a degree, so the reference function is searched instead.
        let (mut low, mut high) = self.span();
        while high - low > 1e-6 {
            let middle = (low + high) / 2.0;
            *(if self.signal(middle) < signal { &mut low } else { &mut high }) = middle;
        }
        // Adding zero turns −0 into 0.
        ((low + high) / 2.0 * 1e4).round() / 1e4 + 0.0
    }
}

impl Metal {
    /// The resistance as a multiple of that at 0 °C, by IEC 60751 and GOST 6651.
    fn ratio(self, t: f64) -> f64 {
        let below_zero = t.min(0.0);
        let platinum = |a: f64, b: f64, c: f64| 1.0 + a * t + b * t * t + c * (t - 100.0) * below_zero.powi(3);
        match self {
            Self::Pt385 => platinum(3.9083e-3, -5.775e-7, -4.183e-12),
            Self::Pt391 => platinum(3.969e-3, -5.841e-7, -4.33e-12),
            Self::Cu426 => 1.0 + 4.26e-3 * t,
            Self::Cu428 => 1.0 + 4.28e-3 * t - 6.2032e-7 * below_zero * (t + 6.7) + 8.5154e-10 * below_zero.powi(3),
            Self::Ni617 => 1.0 + 5.4963e-3 * t + (6.7556e-6 + 9.2004e-9 * (t - 100.0).max(0.0)) * t * t,
        }
    }
}

impl Thermocouple {
    fn millivolts(self, t: f64) -> f64 {
        let pieces = self.pieces();
        let piece = pieces.iter().find(|piece| t <= piece.to).unwrap_or(&pieces[pieces.len() - 1]);
        let polynomial = piece.terms.iter().rev().fold(0.0, |sum, term| sum * t + term);
        // The reference function of type K has one more term, for a magnetic change in its alloy.
        let bump = if self == Self::K && t > 0.0 { (-1.183432e-4 * (t - 126.9686).powi(2)).exp() } else { 0.0 };
        polynomial + 0.1185976 * bump
    }

    fn pieces(self) -> &'static [Piece] {
        match self {
            Self::R => thermocouples::R,
            Self::S => thermocouples::S,
            Self::B => thermocouples::B,
            Self::J => thermocouples::J,
            Self::T => thermocouples::T,
            Self::E => thermocouples::E,
            Self::K => thermocouples::K,
            Self::N => thermocouples::N,
            Self::A1 => thermocouples::A1,
            Self::A2 => thermocouples::A2,
            Self::A3 => thermocouples::A3,
            Self::L => thermocouples::L,
        }
    }
}
