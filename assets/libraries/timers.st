// The standard's timers and their 64-bit forms. All timers of a scan see the time at which that scan began.
// They keep their start in nanoseconds, so a TIME that wraps after 49 days does not disturb them.

// How long ago `start` was, but no more than `limit`. The clock begins anew with the controller, so a retained
// timer may find its start in the future; it then goes on from the time that it had `reached`.
FUNCTION __Elapsed : LTIME
VAR_IN_OUT start : LTIME; END_VAR
VAR_INPUT reached, limit : LTIME; END_VAR
IF TO_LINT(__NOW() - start - reached) < 0 THEN start := __NOW() - reached; END_IF
__Elapsed := MIN(__NOW() - start, limit);
END_FUNCTION

// Q turns on once IN has been on for PT.
FUNCTION_BLOCK TON
VAR_INPUT
    IN : BOOL;  // starts the delay when it rises, and resets the timer while it is off
    PT : TIME;  // the delay before Q turns on
END_VAR
VAR_OUTPUT
    Q : BOOL;   // TRUE from the end of the delay until IN turns off
    ET : TIME;  // how long IN has been on, up to PT; 0 while IN is off
END_VAR
VAR M : BOOL; StartTime : LTIME; END_VAR
IF NOT IN THEN
    Q := FALSE;
    ET := T#0ms;
ELSIF NOT Q THEN
    IF NOT M THEN StartTime := __NOW(); END_IF
    ET := TO_TIME(__Elapsed(StartTime, ET, PT));
    Q := ET >= PT;
END_IF
M := IN;
END_FUNCTION_BLOCK

// Q stays on for PT after IN turns off.
FUNCTION_BLOCK TOF
VAR_INPUT
    IN : BOOL;  // starts the delay when it falls, and resets the timer while it is on
    PT : TIME;  // the delay before Q turns off
END_VAR
VAR_OUTPUT
    Q : BOOL;   // TRUE while IN is on, and for PT afterwards
    ET : TIME;  // the time since IN fell, up to PT; 0 while IN is on
END_VAR
VAR M : BOOL; StartTime : LTIME; END_VAR
IF IN THEN
    ET := T#0ms;
ELSIF Q THEN
    IF M THEN StartTime := __NOW(); END_IF
    ET := TO_TIME(__Elapsed(StartTime, ET, PT));
END_IF
Q := IN OR Q AND ET < PT;
M := IN;
END_FUNCTION_BLOCK

// Q is on for PT from a rising edge of IN, whatever IN does meanwhile.
FUNCTION_BLOCK TP
VAR_INPUT
    IN : BOOL;  // a rising edge starts a pulse, unless one is running
    PT : TIME;  // the length of the pulse; 0 gives none
END_VAR
VAR_OUTPUT
    Q : BOOL;   // TRUE during the pulse
    ET : TIME;  // the time since the pulse began, up to PT; 0 once Q and IN are both off
END_VAR
VAR M : BOOL; StartTime : LTIME; END_VAR
IF IN AND NOT M AND NOT Q THEN
    StartTime := __NOW();
    Q := TRUE;
END_IF
IF Q THEN ET := TO_TIME(__Elapsed(StartTime, ET, PT)); END_IF
Q := Q AND ET < PT;
IF NOT Q AND NOT IN THEN ET := T#0ms; END_IF
M := IN;
END_FUNCTION_BLOCK

// Q turns on once IN has been on for PT. A TON in LTIME.
FUNCTION_BLOCK LTON
VAR_INPUT
    IN : BOOL;   // starts the delay when it rises, and resets the timer while it is off
    PT : LTIME;  // the delay before Q turns on
END_VAR
VAR_OUTPUT
    Q : BOOL;    // TRUE from the end of the delay until IN turns off
    ET : LTIME;  // how long IN has been on, up to PT; 0 while IN is off
END_VAR
VAR M : BOOL; StartTime : LTIME; END_VAR
IF IN AND NOT M THEN StartTime := __NOW(); END_IF
IF NOT (IN AND Q) THEN ET := SEL(IN, LTIME#0ns, __Elapsed(StartTime, ET, PT)); END_IF
Q := IN AND (Q OR ET >= PT);
M := IN;
END_FUNCTION_BLOCK

// Q stays on for PT after IN turns off. A TOF in LTIME.
FUNCTION_BLOCK LTOF
VAR_INPUT
    IN : BOOL;   // starts the delay when it falls, and resets the timer while it is on
    PT : LTIME;  // the delay before Q turns off
END_VAR
VAR_OUTPUT
    Q : BOOL;    // TRUE while IN is on, and for PT afterwards
    ET : LTIME;  // the time since IN fell, up to PT; 0 while IN is on
END_VAR
VAR M : BOOL; StartTime : LTIME; END_VAR
IF IN OR M THEN StartTime := __NOW(); END_IF
IF IN OR Q THEN ET := SEL(IN, __Elapsed(StartTime, ET, PT), LTIME#0ns); END_IF
Q := IN OR Q AND ET < PT;
M := IN;
END_FUNCTION_BLOCK

// Q is on for PT from a rising edge of IN, whatever IN does meanwhile. A TP in LTIME.
FUNCTION_BLOCK LTP
VAR_INPUT
    IN : BOOL;   // a rising edge starts a pulse, unless one is running
    PT : LTIME;  // the length of the pulse; 0 gives none
END_VAR
VAR_OUTPUT
    Q : BOOL;    // TRUE during the pulse
    ET : LTIME;  // the time since the pulse began, up to PT; 0 once Q and IN are both off
END_VAR
VAR M : BOOL; StartTime : LTIME; END_VAR
IF NOT Q THEN StartTime := __NOW(); END_IF
Q S= IN AND NOT M;
IF Q THEN ET := __Elapsed(StartTime, ET, PT); END_IF
Q R= ET >= PT;
IF NOT Q AND NOT IN THEN ET := LTIME#0ns; END_IF
M := IN;
END_FUNCTION_BLOCK

// While EN is on, CDT counts on from the PDT that it had when EN rose.
FUNCTION_BLOCK RTC
VAR_INPUT
    EN : BOOL;  // sets the clock to PDT when it rises, and runs it while it is on
    PDT : DT;   // the date and time to start from
END_VAR
VAR_OUTPUT
    Q : BOOL;  // TRUE while the clock runs; a copy of EN
    CDT : DT;  // the clock's date and time; DT#1970-01-01-00:00:00 while EN is off
END_VAR
VAR preset : DT; StartTime : LTIME; END_VAR
IF EN AND NOT Q THEN
    preset := CDT := PDT;
    StartTime := __NOW();
END_IF
Q := EN;
CDT := SEL(EN, DT#1970-01-01-00:00:00, preset + __Elapsed(StartTime, TO_LDT(CDT) - preset, LTIME#100000d));
END_FUNCTION_BLOCK
