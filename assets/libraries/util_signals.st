// Util's generators and its frequency meter.

// While ENABLE is on, OUT is on for TIMEHIGH and off for TIMELOW in turn. Otherwise OUT stays as it is.
FUNCTION_BLOCK BLINK
VAR_INPUT
    ENABLE : BOOL;    // lets OUT change; without it OUT stays as it is, even if on
    TIMELOW : TIME;   // how long OUT is off
    TIMEHIGH : TIME;  // how long OUT is on
END_VAR
VAR_OUTPUT
    OUT : BOOL;  // the blinking signal, which starts with TIMEHIGH
END_VAR
VAR started : BOOL; StartTime : LTIME; END_VAR
VAR_TEMP phase : LTIME; END_VAR
phase := SEL(OUT, TIMELOW, TIMEHIGH);
IF ENABLE AND (NOT started OR __Elapsed(StartTime, T#0s, phase) >= phase) THEN
    OUT := NOT OUT;
    StartTime := __NOW();
    started := TRUE;
END_IF
END_FUNCTION_BLOCK

// The shapes of the wave that GEN makes.
TYPE GEN_MODE : (
    TRIANGLE,       // from -AMPLITUDE up to AMPLITUDE and back
    TRIANGLE_POS,   // from 0 up to AMPLITUDE and back
    SAWTOOTH_RISE,  // from -AMPLITUDE up to AMPLITUDE, then a jump back
    SAWTOOTH_FALL,  // from AMPLITUDE down to -AMPLITUDE, then a jump back
    RECTANGLE,      // -AMPLITUDE for the first half, AMPLITUDE for the second
    SINUS,          // a sine wave, which starts at 0
    COSINUS,        // a cosine wave, which starts at AMPLITUDE
    SINE,           // the same wave as SINUS
    COSINE          // the same wave as COSINUS
);
END_TYPE

// A wave that repeats after PERIOD if BASE is on, and after CYCLES calls if not.
FUNCTION_BLOCK GEN
VAR_INPUT
    MODE : GEN_MODE;        // the shape of the wave
    BASE : BOOL;            // TRUE to repeat after PERIOD, FALSE to repeat after CYCLES calls
    PERIOD : TIME := T#1s;  // the time of one wave, if BASE is on; with 0, OUT is 0
    CYCLES : INT := 1000;   // the calls in one wave, if BASE is off; with 0 or less, OUT is 0
    AMPLITUDE : INT;        // the peak value
    RESET : BOOL;           // holds OUT at 0; the wave then starts afresh
END_VAR
VAR_OUTPUT
    OUT : INT;  // the wave, from -AMPLITUDE (0 for TRIANGLE_POS) to AMPLITUDE
END_VAR
// `at` and `length` count nanoseconds or calls.
VAR clock : __Stopwatch; at : LINT; running : BOOL; END_VAR
VAR_TEMP length : LINT; phase, wave : LREAL; END_VAR
VAR CONSTANT TURN : LREAL := 6.283185307179586; END_VAR
clock();
length := SEL(BASE, TO_LINT(CYCLES), TO_LINT(TO_LTIME(PERIOD)));
at := SEL(running, 0, (at + SEL(BASE, 1, TO_LINT(clock.lap))) MOD length);
running := NOT RESET AND length > 0;
IF running THEN
    phase := TO_LREAL(at) / TO_LREAL(length);
    CASE MODE OF
        GEN_MODE.TRIANGLE: wave := 1 - ABS(4 * phase - 2);
        GEN_MODE.TRIANGLE_POS: wave := 1 - ABS(2 * phase - 1);
        GEN_MODE.SAWTOOTH_RISE: wave := 2 * phase - 1;
        GEN_MODE.SAWTOOTH_FALL: wave := 1 - 2 * phase;
        GEN_MODE.RECTANGLE: wave := SEL(phase < 0.5, 1, -1);
        GEN_MODE.SINUS, GEN_MODE.SINE: wave := SIN(TURN * phase);
        GEN_MODE.COSINUS, GEN_MODE.COSINE: wave := COS(TURN * phase);
    END_CASE
END_IF
OUT := TO_INT(MIN(AMPLITUDE * wave, 32767));
END_FUNCTION_BLOCK

// The frequency of IN's rising edges in hertz, over the last PERIODS periods.
FUNCTION_BLOCK FREQ_MEASURE
VAR_INPUT
    IN : BOOL;           // the pulses to measure
    PERIODS : INT := 1;  // how many periods to average, 1 to 10; any other number acts as RESET
    RESET : BOOL;        // forgets the edges, and clears OUT and VALID
END_VAR
VAR_OUTPUT
    OUT : REAL;    // the frequency, in hertz; it holds when the pulses stop
    VALID : BOOL;  // TRUE once PERIODS periods are measured, until three periods pass without an edge
END_VAR
VAR
    // The newest first.
    edges : ARRAY[0..10] OF LTIME;
    count : INT;
    // An IN that starts as TRUE rose at an unknown time.
    M : BOOL := TRUE;
END_VAR
VAR_TEMP i : INT; END_VAR
IF RESET OR PERIODS < 1 OR PERIODS > 10 THEN
    count := 0;
    OUT := 0;
    VALID := FALSE;
ELSIF IN AND NOT M THEN
    FOR i := 10 TO 1 BY -1 DO edges[i] := edges[i - 1]; END_FOR
    edges[0] := __NOW();
    count := MIN(count + 1, 11);
    VALID := count > PERIODS AND edges[0] > edges[PERIODS];
    IF VALID THEN OUT := TO_REAL(PERIODS / __Seconds(edges[0] - edges[PERIODS])); END_IF
ELSIF __Seconds(__Elapsed(edges[0], T#0s, LTIME#100000d)) * OUT > 3 THEN
    VALID := FALSE;
END_IF
M := IN;
END_FUNCTION_BLOCK
