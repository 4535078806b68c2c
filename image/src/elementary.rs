use serde::{Deserialize, Serialize};

/// An elementary IEC 61131-3 type of fixed size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Elementary {
    Bool,
    Sint,
    Int,
    Dint,
    Lint,
    Usint,
    Uint,
    Udint,
    Ulint,
    Byte,
    Word,
    Dword,
    Lword,
    Real,
    Lreal,
    Time,
    Ltime,
    Date,
    Ldate,
    Tod,
    Ltod,
    Dt,
    Ldt,
}

/// Elementary types that differ only in size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Bool,
    Signed,
    Unsigned,
    Bits,
    Real,
    Duration,
    Date,
    TimeOfDay,
    DateAndTime,
}

use Elementary::*;

impl Elementary {
    /// Every type, in declaration order. Stored code refers to a type by its index here, so only append.
    pub const ALL: [Self; 23] = [
        Bool, Sint, Int, Dint, Lint, Usint, Uint, Udint, Ulint, Byte, Word, Dword, Lword, Real, Lreal, Time, Ltime,
        Date, Ldate, Tod, Ltod, Dt, Ldt,
    ];

    const fn facts(self) -> (&'static str, Family, u32) {
        match self {
            Bool => ("BOOL", Family::Bool, 1),
            Sint => ("SINT", Family::Signed, 1),
            Int => ("INT", Family::Signed, 2),
            Dint => ("DINT", Family::Signed, 4),
            Lint => ("LINT", Family::Signed, 8),
            Usint => ("USINT", Family::Unsigned, 1),
            Uint => ("UINT", Family::Unsigned, 2),
            Udint => ("UDINT", Family::Unsigned, 4),
            Ulint => ("ULINT", Family::Unsigned, 8),
            Byte => ("BYTE", Family::Bits, 1),
            Word => ("WORD", Family::Bits, 2),
            Dword => ("DWORD", Family::Bits, 4),
            Lword => ("LWORD", Family::Bits, 8),
            Real => ("REAL", Family::Real, 4),
            Lreal => ("LREAL", Family::Real, 8),
            Time => ("TIME", Family::Duration, 4),
            Ltime => ("LTIME", Family::Duration, 8),
            Date => ("DATE", Family::Date, 4),
            Ldate => ("LDATE", Family::Date, 8),
            Tod => ("TOD", Family::TimeOfDay, 4),
            Ltod => ("LTOD", Family::TimeOfDay, 8),
            Dt => ("DT", Family::DateAndTime, 4),
            Ldt => ("LDT", Family::DateAndTime, 8),
        }
    }

    /// The type's keyword.
    pub const fn name(self) -> &'static str {
        self.facts().0
    }

    #[inline]
    pub const fn family(self) -> Family {
        self.facts().1
    }

    /// Size and alignment in bytes.
    #[inline]
    pub const fn size(self) -> u32 {
        self.facts().2
    }

    #[inline]
    pub const fn bits(self) -> u32 {
        self.size() * 8
    }

    /// The type that a keyword names, in any of its spellings and any letter case.
    pub fn named(name: &str) -> Option<Self> {
        const OTHER_SPELLINGS: [(&str, Elementary); 7] = [
            ("TIME_OF_DAY", Tod),
            ("LTIME_OF_DAY", Ltod),
            ("DATE_AND_TIME", Dt),
            ("LDATE_AND_TIME", Ldt),
            ("__XWORD", Dword),
            ("__UXINT", Udint),
            ("__XINT", Dint),
        ];
        let spellings = Self::ALL.into_iter().map(|ty| (ty.name(), ty)).chain(OTHER_SPELLINGS);
        spellings.into_iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(name)).map(|(_, ty)| ty)
    }

    /// Whether it is an integer or a bit string, which compute alike.
    #[inline]
    pub const fn is_integer(self) -> bool {
        matches!(self.family(), Family::Signed | Family::Unsigned | Family::Bits)
    }

    #[inline]
    pub const fn is_signed(self) -> bool {
        matches!(self.family(), Family::Signed)
    }

    #[inline]
    pub const fn is_real(self) -> bool {
        matches!(self.family(), Family::Real)
    }

    /// Nanoseconds in one count of a time or date type.
    pub const fn tick(self) -> Option<u64> {
        match self {
            Time | Tod => Some(1_000_000),
            Date | Dt => Some(1_000_000_000),
            Ltime | Ldate | Ltod | Ldt => Some(1),
            _ => None,
        }
    }

    /// The least and greatest count that a type other than a real holds.
    #[inline]
    pub const fn range(self) -> (i128, i128) {
        match self.family() {
            Family::Bool => (0, 1),
            Family::Signed => (-(1 << (self.bits() - 1)), (1 << (self.bits() - 1)) - 1),
            _ => (0, (1 << self.bits()) - 1),
        }
    }

    #[inline]
    pub const fn holds(self, number: i128) -> bool {
        self.range().0 <= number && number <= self.range().1
    }

    /// The number that a variable of this type holds once `number` is stored in it.
    #[inline]
    pub const fn wrap(self, number: i128) -> i128 {
        let unused = 128 - self.bits();
        if self.is_signed() { (number << unused) >> unused } else { (((number as u128) << unused) >> unused) as i128 }
    }
}
