// Util's controllers, ramps and limit monitors. They compute in LREAL, so that small steps are not lost.

// A PID controller that is told the time between its calls.
// Y = Y_OFFSET + KP * (e + integral of e / TN + TV * slope of e), where e = SET_POINT - ACTUAL.
FUNCTION_BLOCK PID_FIXCYCLE
VAR_INPUT
    ACTUAL : REAL;     // the measured value; while it is no finite number, automatic control holds Y
    SET_POINT : REAL;  // the value that ACTUAL should reach
    KP : REAL;         // the gain of the whole controller; a negative one reverses the action
    TN : REAL;         // the integral time, in seconds; 0 turns the integral off
    TV : REAL;         // the derivative time, in seconds; 0 turns the derivative off
    Y_MANUAL : REAL;   // the value of Y during MANUAL; it is not limited
    Y_OFFSET : REAL;   // added to Y, and the value of Y during RESET
    Y_MIN : REAL;      // the lower limit of Y, if Y_MIN < Y_MAX
    Y_MAX : REAL;      // the upper limit of Y, if Y_MIN < Y_MAX
    MANUAL : BOOL;     // sets Y to Y_MANUAL; with TN > 0, control then goes on from there without a jump
    RESET : BOOL;      // sets Y to Y_OFFSET and clears the integral; wins over MANUAL
    CYCLE : REAL;      // the time between calls, in seconds
END_VAR
VAR_OUTPUT
    Y : REAL;              // the value for the actuator
    LIMITS_ACTIVE : BOOL;  // TRUE while Y is held at Y_MIN or Y_MAX, which it would otherwise pass
    OVERFLOW : BOOL;       // TRUE once Y would outgrow a REAL; Y then holds until RESET or MANUAL
END_VAR
VAR
    // In the units of Y, so that a new KP or TN does not rescale the past.
    integralPart : LREAL;
    lastError, slope : LREAL;
    started : BOOL;
END_VAR
VAR_TEMP error, others, grown, wanted : LREAL; END_VAR
error := TO_LREAL(SET_POINT) - ACTUAL;
IF NOT started OR RESET OR MANUAL THEN
    slope := 0;
    lastError := error;
ELSIF CYCLE > 0 THEN
    slope := (error - lastError) / CYCLE;
    lastError := error;
END_IF
others := Y_OFFSET + KP * (error + TV * slope);
started := __FitsReal(others);

IF RESET OR MANUAL THEN
    Y := SEL(RESET, Y_MANUAL, Y_OFFSET);
    // Automatic control will go on from the manual value.
    integralPart := SEL(RESET OR NOT __FitsReal(Y - others), Y - others, 0);
    LIMITS_ACTIVE := FALSE;
    OVERFLOW := FALSE;
    RETURN;
END_IF
// One reading that is no number must not spoil the integral for good.
IF OVERFLOW OR NOT started THEN RETURN; END_IF

IF TN > 0 THEN
    grown := integralPart + KP * error * MAX(CYCLE, 0) / TN;
ELSE
    integralPart := 0;
END_IF
wanted := others + grown;
LIMITS_ACTIVE := Y_MIN < Y_MAX AND (wanted < Y_MIN OR wanted > Y_MAX);
IF LIMITS_ACTIVE THEN
    // The integral may take Y up to a limit or back from it, but no further beyond it.
    grown := LIMIT(MIN(integralPart, Y_MIN - others), grown, MAX(integralPart, Y_MAX - others));
    wanted := LIMIT(Y_MIN, wanted, Y_MAX);
END_IF
OVERFLOW := NOT __FitsReal(wanted);
IF OVERFLOW THEN RETURN; END_IF
integralPart := grown;
Y := TO_REAL(wanted);
END_FUNCTION_BLOCK

// A PID controller. It measures the time between its calls, so call it in every scan.
// Y = Y_OFFSET + KP * (e + integral of e / TN + TV * slope of e), where e = SET_POINT - ACTUAL.
FUNCTION_BLOCK PID
VAR_INPUT
    ACTUAL : REAL;     // the measured value; while it is no finite number, automatic control holds Y
    SET_POINT : REAL;  // the value that ACTUAL should reach
    KP : REAL;         // the gain of the whole controller; a negative one reverses the action
    TN : REAL;         // the integral time, in seconds; 0 turns the integral off
    TV : REAL;         // the derivative time, in seconds; 0 turns the derivative off
    Y_MANUAL : REAL;   // the value of Y during MANUAL; it is not limited
    Y_OFFSET : REAL;   // added to Y, and the value of Y during RESET
    Y_MIN : REAL;      // the lower limit of Y, if Y_MIN < Y_MAX
    Y_MAX : REAL;      // the upper limit of Y, if Y_MIN < Y_MAX
    MANUAL : BOOL;     // sets Y to Y_MANUAL; with TN > 0, control then goes on from there without a jump
    RESET : BOOL;      // sets Y to Y_OFFSET and clears the integral; wins over MANUAL
END_VAR
VAR_OUTPUT
    Y : REAL;              // the value for the actuator
    LIMITS_ACTIVE : BOOL;  // TRUE while Y is held at Y_MIN or Y_MAX, which it would otherwise pass
    OVERFLOW : BOOL;       // TRUE once Y would outgrow a REAL; Y then holds until RESET or MANUAL
END_VAR
VAR clock : __Stopwatch; control : PID_FIXCYCLE; END_VAR
clock();
control(
    ACTUAL := ACTUAL, SET_POINT := SET_POINT, KP := KP, TN := TN, TV := TV, CYCLE := TO_REAL(__Seconds(clock.lap)),
    Y_MANUAL := Y_MANUAL, Y_OFFSET := Y_OFFSET, Y_MIN := Y_MIN, Y_MAX := Y_MAX, MANUAL := MANUAL, RESET := RESET,
    Y => Y, LIMITS_ACTIVE => LIMITS_ACTIVE, OVERFLOW => OVERFLOW);
END_FUNCTION_BLOCK

// A PID without the integral. It measures the time between its calls, so call it in every scan.
// Y = Y_OFFSET + KP * (e + TV * slope of e), where e = SET_POINT - ACTUAL.
FUNCTION_BLOCK PD
VAR_INPUT
    ACTUAL : REAL;     // the measured value; while it is no finite number, automatic control holds Y
    SET_POINT : REAL;  // the value that ACTUAL should reach
    KP : REAL;         // the gain of the whole controller; a negative one reverses the action
    TV : REAL;         // the derivative time, in seconds; 0 turns the derivative off
    Y_MANUAL : REAL;   // the value of Y during MANUAL; it is not limited
    Y_OFFSET : REAL;   // added to Y, and the value of Y during RESET
    Y_MIN : REAL;      // the lower limit of Y, if Y_MIN < Y_MAX
    Y_MAX : REAL;      // the upper limit of Y, if Y_MIN < Y_MAX
    MANUAL : BOOL;     // sets Y to Y_MANUAL
    RESET : BOOL;      // sets Y to Y_OFFSET; wins over MANUAL
END_VAR
VAR_OUTPUT
    Y : REAL;              // the value for the actuator
    LIMITS_ACTIVE : BOOL;  // TRUE while Y is held at Y_MIN or Y_MAX, which it would otherwise pass
END_VAR
VAR control : PID; END_VAR
control(
    ACTUAL := ACTUAL, SET_POINT := SET_POINT, KP := KP, TV := TV,
    Y_MANUAL := Y_MANUAL, Y_OFFSET := Y_OFFSET, Y_MIN := Y_MIN, Y_MAX := Y_MAX, MANUAL := MANUAL, RESET := RESET,
    Y => Y, LIMITS_ACTIVE => LIMITS_ACTIVE);
END_FUNCTION_BLOCK

// OUT follows IN by at most ASCEND up or DESCEND down in each TIMEBASE, or in each call if that is zero.
FUNCTION_BLOCK RAMP_REAL
VAR_INPUT
    IN : REAL;        // the value that OUT moves towards
    ASCEND : REAL;    // the greatest rise in one TIMEBASE; with 0 or less, OUT does not rise
    DESCEND : REAL;   // the greatest fall in one TIMEBASE, as a positive number; with 0 or less, OUT does not fall
    TIMEBASE : TIME;  // the time that ASCEND and DESCEND refer to; 0 means one call
    RESET : BOOL;     // holds OUT where it is
END_VAR
VAR_OUTPUT
    OUT : REAL;  // the ramped value, which starts from 0
END_VAR
VAR clock : __Stopwatch; exact : LREAL; END_VAR
VAR_TEMP share : LREAL := 1; END_VAR
clock();
IF RESET THEN RETURN; END_IF
// Someone has written OUT, to start from there.
IF TO_REAL(exact) <> OUT THEN exact := OUT; END_IF
IF TIMEBASE > T#0ms THEN share := __Seconds(clock.lap) / __Seconds(TIMEBASE); END_IF
IF IN > exact AND ASCEND * share > 0 THEN
    exact := MIN(IN, exact + ASCEND * share);
ELSIF IN < exact AND DESCEND * share > 0 THEN
    exact := MAX(IN, exact - DESCEND * share);
END_IF
OUT := TO_REAL(exact);
END_FUNCTION_BLOCK

// A RAMP_REAL in whole steps. Parts of a step add up over the calls.
FUNCTION_BLOCK RAMP_INT
VAR_INPUT
    IN : INT;         // the value that OUT moves towards
    ASCEND : INT;     // the greatest rise in one TIMEBASE; with 0 or less, OUT does not rise
    DESCEND : INT;    // the greatest fall in one TIMEBASE, as a positive number; with 0 or less, OUT does not fall
    TIMEBASE : TIME;  // the time that ASCEND and DESCEND refer to; 0 means one call
    RESET : BOOL;     // holds OUT where it is
END_VAR
VAR_OUTPUT
    OUT : INT;  // the ramped value, which starts from 0
END_VAR
VAR ramp : RAMP_REAL; END_VAR
VAR_TEMP start : POINTER TO REAL; END_VAR
start := ADR(ramp.OUT);
// Someone has written OUT, to start from there.
IF ABS(ramp.OUT - OUT) >= 1 THEN start^ := OUT; END_IF
ramp(IN := IN, ASCEND := ASCEND, DESCEND := DESCEND, TIMEBASE := TIMEBASE, RESET := RESET);
OUT := TO_INT(OUT + TRUNC(ramp.OUT - OUT));
END_FUNCTION_BLOCK

// OUT turns on below LOW and off above HIGH, as a heater does.
FUNCTION_BLOCK HYSTERESIS
VAR_INPUT
    IN : INT;    // the value to watch
    HIGH : INT;  // OUT turns off when IN is above this
    LOW : INT;   // OUT turns on when IN is below this
END_VAR
VAR_OUTPUT
    OUT : BOOL;  // keeps its state while IN is within LOW..HIGH
END_VAR
OUT := IN < LOW OR OUT AND IN <= HIGH;
END_FUNCTION_BLOCK

// Whether IN is over HIGH, under LOW, or in the limits.
FUNCTION_BLOCK LIMITALARM
VAR_INPUT
    IN : INT;    // the value to watch
    HIGH : INT;  // the upper limit
    LOW : INT;   // the lower limit
END_VAR
VAR_OUTPUT
    O : BOOL;   // over: IN > HIGH
    U : BOOL;   // under: IN < LOW
    IL : BOOL;  // in the limits: neither O nor U
END_VAR
O := IN > HIGH;
U := IN < LOW;
IL := NOT (O OR U);
END_FUNCTION_BLOCK

// `lap` is the time since the call before, and zero at the first.
FUNCTION_BLOCK __Stopwatch
VAR_OUTPUT lap : LTIME; END_VAR
VAR last : LTIME; started : BOOL; END_VAR
IF started THEN lap := __Elapsed(last, T#0s, LTIME#100000d); END_IF
last := __NOW();
started := TRUE;
END_FUNCTION_BLOCK

FUNCTION __Seconds : LREAL
VAR_INPUT span : LTIME; END_VAR
__Seconds := TO_LREAL(TO_ULINT(span)) / 1E9;
END_FUNCTION

// FALSE also for what is no number.
FUNCTION __FitsReal : BOOL
VAR_INPUT value : LREAL; END_VAR
__FitsReal := ABS(value) <= 3.4028235E38;
END_FUNCTION
