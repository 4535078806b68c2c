/// The ways in which the code is made faster. None changes what it computes, which tests check by leaving each out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optimisations {
    /// A variable that was just read or written is not read from memory again, nor stored twice in a row.
    pub registers: bool,
    /// The bounds of values remove checks, branches and polls.
    pub ranges: bool,
    pub inlining: bool,
    pub unrolling: bool,
    /// Simple loops over arrays do four passes at once.
    pub vectors: bool,
    /// A small choice is computed without a branch.
    pub selects: bool,
    /// The string functions copy straight to where their result goes.
    pub strings: bool,
}

impl Optimisations {
    pub const ALL: Self = Self::each(true);
    pub const NONE: Self = Self::each(false);

    const fn each(on: bool) -> Self {
        Self { registers: on, ranges: on, inlining: on, unrolling: on, vectors: on, selects: on, strings: on }
    }
}

impl Default for Optimisations {
    fn default() -> Self {
        Self::ALL
    }
}
