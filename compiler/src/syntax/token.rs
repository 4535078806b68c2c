use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

macro_rules! kinds {
    (keywords: $($keyword:ident = $word:literal)*; soft: $($soft:ident = $soft_word:literal)*; marks: $($mark:ident = $sign:literal)*;) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            Name,
            Integer,
            Real,
            /// A whole literal such as `T#1s`.
            Time,
            String,
            /// Such as `%IX0.1`, or the `%B1` of a partial access.
            Address,
            Pragma,
            /// Text that the lexer has already reported.
            Invalid,
            End,
            $($keyword,)* $($soft,)* $($mark,)*
        }

        pub const KEYWORDS: &[Kind] = &[$(Kind::$keyword,)* $(Kind::$soft,)*];

        /// Longer marks come before those that they start with.
        pub const MARKS: &[(&str, Kind)] = &[$(($sign, Kind::$mark),)*];

        impl Kind {
            /// The keyword that this upper-case word is.
            pub fn keyword(word: &[u8]) -> Option<Self> {
                match std::str::from_utf8(word).ok()? {
                    $($word => Some(Self::$keyword),)*
                    "FUNCTIONBLOCK" => Some(Self::FunctionBlock),
                    "END_FUNCTIONBLOCK" => Some(Self::EndFunctionBlock),
                    _ => None,
                }
            }

            /// The keyword that this word is when a name follows it. Older code uses these words as names.
            pub fn soft_keyword(word: &str) -> Option<Self> {
                [$(($soft_word, Self::$soft),)*].into_iter().find(|(text, _)| text.eq_ignore_ascii_case(word)).map(|found| found.1)
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            /// How a keyword or a mark is written.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$keyword => $word,)* $(Self::$soft => $soft_word,)* $(Self::$mark => $sign,)*
                    _ => "",
                }
            }
        }
    };
}

impl Kind {
    /// Whether it is VAR or one of its kin.
    pub fn opens_section(self) -> bool {
        self.spelling().starts_with("VAR")
    }

    /// Whether a value can end with it.
    pub fn ends_value(self) -> bool {
        use Kind::*;
        matches!(self, Name | Integer | Real | Time | String | Address | True | False | Close | CloseBracket | Caret)
    }
}

kinds! {
    keywords:
    Program = "PROGRAM" EndProgram = "END_PROGRAM" Function = "FUNCTION" EndFunction = "END_FUNCTION"
    FunctionBlock = "FUNCTION_BLOCK" EndFunctionBlock = "END_FUNCTION_BLOCK" EndInterface = "END_INTERFACE"
    EndMethod = "END_METHOD" EndProperty = "END_PROPERTY" EndGet = "END_GET" EndSet = "END_SET" EndAction = "END_ACTION"
    EndConfiguration = "END_CONFIGURATION" EndResource = "END_RESOURCE"
    Type = "TYPE" EndType = "END_TYPE" Struct = "STRUCT" EndStruct = "END_STRUCT" EndUnion = "END_UNION"
    Var = "VAR" VarInput = "VAR_INPUT" VarOutput = "VAR_OUTPUT" VarInOut = "VAR_IN_OUT" VarTemp = "VAR_TEMP"
    VarStat = "VAR_STAT" VarInst = "VAR_INST" VarGlobal = "VAR_GLOBAL" VarExternal = "VAR_EXTERNAL"
    VarGeneric = "VAR_GENERIC" VarAccess = "VAR_ACCESS"
    VarConfig = "VAR_CONFIG" EndVar = "END_VAR" Array = "ARRAY" Of = "OF"
    If = "IF" Then = "THEN" Elsif = "ELSIF" Else = "ELSE" EndIf = "END_IF" Case = "CASE" EndCase = "END_CASE"
    For = "FOR" To = "TO" By = "BY" Do = "DO" EndFor = "END_FOR" While = "WHILE" EndWhile = "END_WHILE"
    Repeat = "REPEAT" Until = "UNTIL" EndRepeat = "END_REPEAT" Exit = "EXIT" Return = "RETURN"
    And = "AND" AndThen = "AND_THEN" Or = "OR" OrElse = "OR_ELSE" Xor = "XOR" Not = "NOT" Mod = "MOD"
    True = "TRUE" False = "FALSE";
    soft:
    Interface = "INTERFACE" Method = "METHOD" Property = "PROPERTY" Action = "ACTION" Configuration = "CONFIGURATION"
    Jump = "JMP";
    marks:
    Assign = ":=" Arrow = "=>" LessOrEqual = "<=" GreaterOrEqual = ">=" NotEqual = "<>" Power = "**" Range = ".."
    Semicolon = ";" Colon = ":" Comma = "," Dot = "." Open = "(" Close = ")" OpenBracket = "[" CloseBracket = "]"
    Plus = "+" Minus = "-" Star = "*" Slash = "/" Equal = "=" Less = "<" Greater = ">" Ampersand = "&" Caret = "^"
    Hash = "#";
}
