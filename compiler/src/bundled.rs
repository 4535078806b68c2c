//! The libraries that every application has. They are written in ST.

/// The list through which tests and their runner talk.
pub const TEST_LIST: &str = "__Test";

/// The paths that name the files' global lists, and the texts.
pub const FILES: [(&str, &str); 17] = [
    ("Standard.st", include_str!("../../assets/libraries/standard_blocks.st")),
    ("Timers.st", include_str!("../../assets/libraries/timers.st")),
    ("Strings.st", include_str!("../../assets/libraries/strings.st")),
    ("QuickStrings.st", include_str!("../../assets/libraries/quick_strings.st")),
    ("WideStrings.st", include_str!("../../assets/libraries/wide_strings.st")),
    ("Memory.st", include_str!("../../assets/libraries/memory.st")),
    ("Packing.st", include_str!("../../assets/libraries/memory_packing.st")),
    ("Control.st", include_str!("../../assets/libraries/util_control.st")),
    ("Signals.st", include_str!("../../assets/libraries/util_signals.st")),
    ("Mathematics.st", include_str!("../../assets/libraries/util_mathematics.st")),
    ("Bits.st", include_str!("../../assets/libraries/util_bits.st")),
    ("Codes.st", include_str!("../../assets/libraries/util_codes.st")),
    ("System.st", include_str!("../../assets/libraries/system.st")),
    ("Devices.st", include_str!("../../assets/libraries/devices.st")),
    ("GVL_FCM.st", include_str!("../../assets/libraries/sampling.st")),
    ("__Pool.st", include_str!("../../assets/libraries/pool.st")),
    ("__Test.st", include_str!("../../assets/libraries/test.st")),
];

/// What existing code writes in front of their names. A project's own library may take any of these.
pub const NAMESPACES: [&str; 15] = [
    "Standard",
    "Standard64",
    "Util",
    "MEM",
    "MemUtils",
    "SysMem",
    "__SYSTEM",
    "Tc2_Standard",
    "Tc2_System",
    "Tc2_Utilities",
    "PsRegulBus_OS",
    "PsSysDhub",
    "PsRegulBusCore",
    "PsIoDrvRegulBus",
    "PsIoDrvRegulBus_OS",
];
