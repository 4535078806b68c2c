//! Every colour of the IDE, for the light and the dark theme.

use egui::Color32;

use crate::code::Highlight;

/// The colours of one theme, named by their use.
pub struct Palette {
    /// Menus, toolbar and tab bars.
    pub chrome: Color32,
    /// Behind code, tables and lists.
    pub surface: Color32,
    /// Every other row, and the caret's line.
    pub stripe: Color32,
    pub control: Color32,
    pub control_hovered: Color32,
    pub border: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub selection: Color32,
    pub error: Color32,
    pub warning: Color32,
    pub good: Color32,
    /// Behind the statement where the program is halted.
    pub halted: Color32,
    /// Behind the line of an exception, or a cell that is refused.
    pub failed: Color32,
    /// Behind a live value.
    pub value: Color32,
    /// Behind a live value that is TRUE.
    pub value_true: Color32,
    /// Behind a recorded value.
    pub recorded: Color32,
    pub rail: Color32,
    curves: [u32; 8],
    keyword: Color32,
    type_name: Color32,
    callable: Color32,
    literal: Color32,
    string: Color32,
    comment: Color32,
}

impl Palette {
    /// The colour of a curve in a plot.
    pub fn curve(&self, index: usize) -> Color32 {
        rgb(self.curves[index % self.curves.len()])
    }

    pub fn code(&self, highlight: Option<Highlight>) -> Color32 {
        match highlight {
            None => self.text,
            Some(Highlight::Keyword) => self.keyword,
            Some(Highlight::Type) => self.type_name,
            Some(Highlight::Callable) => self.callable,
            Some(Highlight::Literal) => self.literal,
            Some(Highlight::String) => self.string,
            Some(Highlight::Comment) => self.comment,
            Some(Highlight::Pragma) => self.weak,
        }
    }
}

pub const LIGHT: Palette = Palette {
    chrome: rgb(0xeceef2),
    surface: rgb(0xffffff),
    stripe: rgb(0xf5f7fa),
    control: rgb(0xe1e5eb),
    control_hovered: rgb(0xd2d8e1),
    border: rgb(0xcdd2da),
    text: rgb(0x12151a),
    weak: rgb(0x565e6b),
    accent: rgb(0x1565c0),
    selection: rgb(0xc9dffa),
    error: rgb(0xc62828),
    warning: rgb(0xa86400),
    good: rgb(0x1b7f37),
    halted: rgb(0xfff0a8),
    failed: rgb(0xfddcdc),
    value: rgb(0xe4ebf4),
    value_true: rgb(0xbdebc8),
    recorded: rgb(0xe6dcf7),
    rail: rgb(0xb9bfc8),
    curves: [0x1565c0, 0xc75a00, 0x1b7f37, 0x8e3bbd, 0x00838f, 0xb8235f, 0x7d6b00, 0x565e6b],
    keyword: rgb(0x0a3fd0),
    type_name: rgb(0x067078),
    callable: rgb(0x7a36b8),
    literal: rgb(0xa8480a),
    string: rgb(0xa31545),
    comment: rgb(0x41803c),
};

pub const DARK: Palette = Palette {
    chrome: rgb(0x282c34),
    surface: rgb(0x1b1e24),
    stripe: rgb(0x22262d),
    control: rgb(0x383e49),
    control_hovered: rgb(0x48505e),
    border: rgb(0x3c424d),
    text: rgb(0xe3e7ed),
    weak: rgb(0x9ba4b2),
    accent: rgb(0x62abf7),
    selection: rgb(0x27486f),
    error: rgb(0xff7a72),
    warning: rgb(0xebb44a),
    good: rgb(0x5acb78),
    halted: rgb(0x544712),
    failed: rgb(0x5a2426),
    value: rgb(0x2f3947),
    value_true: rgb(0x1f5c34),
    recorded: rgb(0x392f55),
    rail: rgb(0x59616d),
    curves: [0x62abf7, 0xf5a04f, 0x5acb78, 0xcf9cf7, 0x4fd0dc, 0xf783b0, 0xd9c94f, 0xb4bcc8],
    keyword: rgb(0x6cb2ff),
    type_name: rgb(0x56d0bd),
    callable: rgb(0xd3a9ff),
    literal: rgb(0xf5ad72),
    string: rgb(0xf29aab),
    comment: rgb(0x80ad74),
};

/// Colours that mean the same in both themes. Text on any of the fills is [`signal::TEXT`].
pub mod signal {
    use super::{Color32, rgb};

    pub const TEXT: Color32 = Color32::WHITE;
    pub const PRIMARY: Color32 = rgb(0x1a6bc7);
    pub const OFFLINE: Color32 = rgb(0x4b5461);
    pub const RUN: Color32 = rgb(0x1d7a38);
    pub const STOP: Color32 = rgb(0xa8500a);
    pub const HALTED: Color32 = rgb(0x826800);
    pub const FAULT: Color32 = rgb(0xbd2424);
    pub const FORCED: Color32 = rgb(0xb3179c);
    pub const RECORDED: Color32 = rgb(0x5b3cb0);
}

/// The hardware looks the same in both themes.
pub mod hardware {
    use super::{Color32, rgb};

    pub const FACE: Color32 = rgb(0x343a44);
    pub const EDGE: Color32 = rgb(0x12151a);
    pub const WINDOW: Color32 = rgb(0x191c21);
    pub const PRINT: Color32 = rgb(0xf0f3f7);
    pub const SMALL_PRINT: Color32 = rgb(0xb4bcc8);
    pub const LABEL: Color32 = rgb(0xf4f1e6);
    pub const INK: Color32 = rgb(0x12151a);
    pub const TERMINAL: Color32 = rgb(0x3f7d55);
    pub const LED_OFF: Color32 = rgb(0x414852);
    pub const LED_ON: Color32 = rgb(0x4dff7c);
    pub const LED_STALE: Color32 = rgb(0x98a29b);
    pub const LED_FAULT: Color32 = rgb(0xff4d42);
    /// The small print on a light housing, whose large print is [`INK`].
    pub const SMALL_INK: Color32 = rgb(0x3a414c);
    pub const METAL: Color32 = rgb(0x9aa1ab);
    pub const SCREEN: Color32 = rgb(0x1d3f63);
    pub const DIP_BODY: Color32 = rgb(0xb8352c);
    pub const DIAL: Color32 = rgb(0xe2b33c);
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}
