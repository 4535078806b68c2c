//! A setting of a device or of a channel, and its values.

use std::fmt;

use ferrule_translation::tr;
use indexmap::IndexMap;
use serde::Deserialize;

use crate::number::{self, DecimalMark, NumberError};
use crate::{Label, same_words, text_value};

/// The description of one setting.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Parameter {
    /// The stable English name that files and commands use.
    pub key: String,
    #[serde(rename = "type")]
    pub kind: ParameterType,
    /// [`Value::Off`] for a number that is off until the user sets it.
    #[serde(default)]
    pub default: Value,
    pub min: Option<f64>,
    pub max: Option<f64>,
    #[serde(default)]
    pub choices: Vec<Choice>,
    pub unit: Option<String>,
    pub label: Label,
    pub help: Label,
    /// False if the setting is stored and checked, but the simulator does not act on it.
    #[serde(default = "yes")]
    pub simulated: bool,
    /// Its default, range or formula is Ferrule's own, since the manufacturer's documents give none.
    #[serde(default)]
    pub own: bool,
    /// It matters only while each of these parameters, of the same channel or else of the device, has one of the values.
    #[serde(default)]
    pub when: IndexMap<String, Vec<Value>>,
    /// It matters only below something that has one of these tags.
    #[serde(default)]
    pub only_with: Vec<String>,
    /// It matters only in an assembly of three modules.
    #[serde(default)]
    pub needs_three: bool,
    /// No two siblings share a value, and a new object takes the lowest free one.
    #[serde(default)]
    pub unique: bool,
    /// How the value is computed. Without `automatic`, it can never be set.
    pub formula: Option<Formula>,
    /// The key of a switch that, when off, lets the user override the formula.
    pub automatic: Option<String>,
}

fn yes() -> bool {
    true
}

/// What a parameter holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ParameterType {
    Bool,
    Integer,
    Real,
    /// The key of one of `choices`, as [`Value::Text`].
    Choice,
    /// Names from the code, separated by commas, as [`Value::Text`].
    Names,
    /// `NAME` or `NAME=value`, separated by commas, as [`Value::Text`].
    Defines,
    /// A folder, with `/` between its parts, as [`Value::Text`].
    Path,
    /// The names of an assembly's modules, separated by commas, as [`Value::Text`].
    Modules,
    /// One line of any text.
    Text,
    /// The path of a BOOL variable, or nothing, as [`Value::Text`]. The build checks it.
    Trigger,
    /// An IPv4 address or mask, or nothing, as [`Value::Text`].
    Ip,
    /// A MAC address, or nothing, as [`Value::Text`].
    Mac,
}

/// One value that a choice parameter offers.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Choice {
    pub key: String,
    /// The key, unless the description gives another.
    #[serde(default)]
    pub label: Label,
    /// Only an assembly of three modules can take it.
    #[serde(default)]
    pub needs_three: bool,
}

/// A computation that the project model carries out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Formula {
    PollInterval,
    BusTimeout,
    ResponseTime,
    /// Of a crate that has a bus of its own inside.
    CrateCycle,
    CrateTimeout,
}

/// A parameter's value. It displays as text that [`Parameter::parse`] reads back exactly.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(untagged)]
pub enum Value {
    #[default]
    Off,
    Bool(bool),
    Integer(i64),
    Real(f64),
    Text(String),
}

/// Why text is not a value of a parameter.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ValueError {
    #[error("{}", tr!("'{text}' is not allowed: expected {allowed}"))]
    NotAllowed { text: String, allowed: String },
    #[error("{}", tr!(
        "'{text}' is ambiguous: '{mark}' may be a decimal mark or separate thousands; write {text}0 or {}",
        text.replace(*mark, "")
    ))]
    Ambiguous { text: String, mark: char },
}

const TRUE_WORDS: [&str; 8] = ["true", "1", "yes", "on", "истина", "да", "wahr", "ja"];
const FALSE_WORDS: [&str; 8] = ["false", "0", "no", "off", "ложь", "нет", "falsch", "nein"];
const OFF_WORDS: [&str; 5] = ["", "off", "none", "выкл", "нет"];

impl Parameter {
    /// The switch that takes a crate, a module or a task out of service.
    pub fn disabled() -> &'static Self {
        &crate::Catalog::common().disabled
    }

    /// Where a module stands in a crate of numbered slots.
    pub fn slot() -> &'static Self {
        &crate::Catalog::common().slot
    }

    /// Reads a value as a user types it.
    pub fn parse(&self, text: &str) -> Result<Value, ValueError> {
        self.parse_with(text, DecimalMark::Unknown)
    }

    /// Reads a value from a file whose decimal mark may be known.
    pub fn parse_with(&self, text: &str, mark: DecimalMark) -> Result<Value, ValueError> {
        let text = text.trim();
        let is_one_of = |words: &[&str]| words.contains(&text.to_lowercase().as_str());
        let value = match self.kind {
            ParameterType::Bool if is_one_of(&TRUE_WORDS) => Some(Value::Bool(true)),
            ParameterType::Bool if is_one_of(&FALSE_WORDS) => Some(Value::Bool(false)),
            ParameterType::Bool => match number::certain_mark(text).map(|_| number::parse(text, mark)) {
                Some(Ok(number)) if number == 0.0 || number == 1.0 => Some(Value::Bool(number == 1.0)),
                _ => None,
            },
            ParameterType::Integer | ParameterType::Real if self.is_optional() && is_one_of(&OFF_WORDS) => {
                Some(Value::Off)
            }
            ParameterType::Integer | ParameterType::Real => self.parse_number(text, mark)?,
            ParameterType::Choice => self.choice(text).map(|choice| Value::Text(choice.key.clone())),
            ParameterType::Names | ParameterType::Modules => text_value::names(text),
            ParameterType::Defines => text_value::defines(text),
            ParameterType::Path => text_value::path(text),
            ParameterType::Text | ParameterType::Trigger => {
                (!text.contains(char::is_control)).then(|| Value::Text(text.into()))
            }
            ParameterType::Ip => text_value::ip_address(text),
            ParameterType::Mac => text_value::mac_address(text),
        };
        value.ok_or_else(|| ValueError::NotAllowed { text: text.to_owned(), allowed: self.allowed() })
    }

    /// What may be entered, in words: "a whole number from 0 to 255".
    pub fn allowed(&self) -> String {
        let number = match self.kind {
            ParameterType::Bool => return tr!("true or false").into(),
            ParameterType::Names | ParameterType::Modules => return tr!("names separated by commas").into(),
            ParameterType::Text => return tr!("one line of text").into(),
            ParameterType::Trigger => return tr!("the name of a BOOL variable").into(),
            ParameterType::Ip => return tr!("four numbers from 0 to 255 with dots between them").into(),
            ParameterType::Mac => return tr!("six pairs of hexadecimal digits, such as 02:00:00:00:00:01").into(),
            ParameterType::Defines => return tr!("NAME or NAME=value, separated by commas").into(),
            ParameterType::Path => return tr!("the path of a folder").into(),
            ParameterType::Choice => {
                let keys: Vec<&str> = self.choices.iter().map(|choice| choice.key.as_str()).collect();
                return tr!("one of {}", keys.join(", "));
            }
            ParameterType::Integer => tr!("a whole number"),
            ParameterType::Real => tr!("a number"),
        };
        let range = match (self.min, self.max) {
            (Some(min), Some(max)) if min == max && !self.is_optional() => return tr!("only {min}"),
            (Some(min), Some(max)) => tr!("{number} from {min} to {max}"),
            (Some(min), None) => tr!("{number} of at least {min}"),
            (None, Some(max)) => tr!("{number} of at most {max}"),
            (None, None) if self.kind == ParameterType::Real => tr!("a number that fits a REAL").into(),
            (None, None) => number.into(),
        };
        if self.is_optional() { tr!("{range}, or off") } else { range }
    }

    /// Whether the value may be [`Value::Off`].
    pub fn is_optional(&self) -> bool {
        self.default == Value::Off
    }

    /// Whether `name` is this parameter's key or label.
    pub fn is_called(&self, name: &str) -> bool {
        same_words(&self.key, name) || self.label.matches(name)
    }

    /// The choice with this key or label.
    pub fn choice(&self, text: &str) -> Option<&Choice> {
        // Word processors and the Russian manuals write ranges as 4…20 мА.
        let range = text.to_lowercase().replace("...", "..").replace('…', "..").replace('−', "-").replace('в', "v");
        self.choices.iter().find(|choice| same_words(&choice.key, &range) || choice.label.matches(text))
    }

    fn parse_number(&self, text: &str, mark: DecimalMark) -> Result<Option<Value>, ValueError> {
        let ambiguous = |mark| ValueError::Ambiguous { text: text.to_owned(), mark };
        let whole = self.kind == ParameterType::Integer;
        // Nobody writes one as `1,000`, so a weak hint is not enough to read it so.
        if let (true, DecimalMark::Either, Some(doubtful)) = (whole, mark, number::doubtful_mark(text)) {
            return Err(ambiguous(doubtful));
        }
        let number = match number::parse(text, mark) {
            Ok(number) => number,
            Err(NumberError::NotANumber) => return Ok(None),
            Err(NumberError::Ambiguous(mark)) => return Err(ambiguous(mark)),
        };
        let widest = if whole { f64::from(u32::MAX) } else { f64::from(f32::MAX) };
        let fits = (self.min.unwrap_or(-widest)..=self.max.unwrap_or(widest)).contains(&number);
        Ok(match (fits, whole) {
            (false, _) => None,
            (true, false) => Some(Value::Real(number)),
            (true, true) => (number.fract() == 0.0).then_some(Value::Integer(number as i64)),
        })
    }

    /// Fills in what the description may leave out, and checks the default.
    pub(crate) fn complete(&mut self) -> Result<(), String> {
        for choice in self.choices.iter_mut().filter(|choice| choice.label == Label::default()) {
            choice.label = Label::new(&choice.key, &choice.key);
        }
        self.default = self.parse(&self.default.to_string()).map_err(|error| format!("{}: {error}", self.key))?;
        Ok(())
    }
}

impl Value {
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    pub fn as_integer(&self) -> Option<i64> {
        if let Self::Integer(value) = self { Some(*value) } else { None }
    }

    /// The value of a number of either kind.
    pub fn as_real(&self) -> Option<f64> {
        match self {
            Self::Integer(value) => Some(*value as f64),
            Self::Real(value) => Some(*value),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(value) = self { Some(value) } else { None }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Off => formatter.write_str("off"),
            Self::Bool(value) => value.fmt(formatter),
            Self::Integer(value) => value.fmt(formatter),
            Self::Real(value) if *value != 0.0 && !(1e-9..1e15).contains(&value.abs()) => {
                write!(formatter, "{value:e}")
            }
            Self::Real(value) => value.fmt(formatter),
            Self::Text(value) => value.fmt(formatter),
        }
    }
}
