// Util's scaling, calculus and statistics. Sums are kept in 64 bits, so that they go on growing in a long run.

// The straight line through (IN_MIN, OUT_MIN) and (IN_MAX, OUT_MAX). OUT is not limited.
FUNCTION_BLOCK LIN_TRAFO
VAR_INPUT
    IN : REAL;       // the value to scale
    IN_MIN : REAL;   // the IN that gives OUT_MIN
    IN_MAX : REAL;   // the IN that gives OUT_MAX
    OUT_MIN : REAL;  // the OUT for IN_MIN
    OUT_MAX : REAL;  // the OUT for IN_MAX
END_VAR
VAR_OUTPUT
    OUT : REAL;    // the scaled value; it holds while IN_MIN = IN_MAX
    ERROR : BOOL;  // TRUE if IN is not between IN_MIN and IN_MAX, or if those are equal
END_VAR
VAR_TEMP share : LREAL; END_VAR
ERROR := TRUE;
IF IN_MIN = IN_MAX THEN RETURN; END_IF
share := (TO_LREAL(IN) - IN_MIN) / (TO_LREAL(IN_MAX) - IN_MIN);
OUT := TO_REAL(OUT_MIN + share * (TO_LREAL(OUT_MAX) - OUT_MIN));
ERROR := NOT (share >= 0 AND share <= 1);
END_FUNCTION_BLOCK

// A point of the curve that CHARCURVE follows.
TYPE POINT :
STRUCT
    X : INT;  // the input value
    Y : INT;  // the output value at X
END_STRUCT
END_TYPE

// Interpolates in straight lines between the first N points of P.
FUNCTION_BLOCK CHARCURVE
VAR_INPUT
    IN : INT;  // the X to look up
    N : BYTE;  // how many points of P to use, 2 to 11
END_VAR
VAR_IN_OUT
    P : ARRAY[0..10] OF POINT;  // the points, in the order of rising X
END_VAR
VAR_OUTPUT
    OUT : INT;   // the Y for IN, rounded; the nearest end's Y with ERR 2, and unchanged with ERR 1 or 4
    ERR : BYTE;  // 0: no error, 1: X does not rise on the way to IN, 2: IN is beyond the points, 4: N is not 2 to 11
END_VAR
VAR_TEMP i : INT; share : LREAL; END_VAR
ERR := 4;
IF N < 2 OR N > 11 THEN RETURN; END_IF
ERR := 1;
REPEAT
    i := i + 1;
    IF P[i].X <= P[i - 1].X THEN RETURN; END_IF
UNTIL IN <= P[i].X OR i = N - 1 END_REPEAT
share := (TO_LREAL(IN) - P[i - 1].X) / (TO_LREAL(P[i].X) - P[i - 1].X);
OUT := TO_INT(P[i - 1].Y + LIMIT(0, share, 1) * (TO_LREAL(P[i].Y) - P[i - 1].Y));
ERR := SEL(share < 0 OR share > 1, 0, 2);
END_FUNCTION_BLOCK

// The integral of IN over seconds: an IN of 3 for 2000 ms adds 6.
FUNCTION_BLOCK INTEGRAL
VAR_INPUT
    IN : REAL;     // the value to integrate
    TM : DWORD;    // the time since the call before, in milliseconds
    RESET : BOOL;  // holds OUT at 0 and clears OVERFLOW
END_VAR
VAR_OUTPUT
    OUT : REAL;       // the sum of IN * TM / 1000 since RESET
    OVERFLOW : BOOL;  // TRUE once the sum is no finite REAL; OUT then holds until RESET
END_VAR
VAR sum : LREAL; END_VAR
// Someone has written OUT, to go on from there.
IF TO_REAL(sum) <> OUT THEN sum := OUT; END_IF
sum := SEL(RESET, sum + IN * TO_LREAL(TM) / 1000, 0);
OVERFLOW := NOT RESET AND (OVERFLOW OR NOT __FitsReal(sum));
IF NOT OVERFLOW THEN OUT := TO_REAL(sum); END_IF
END_FUNCTION_BLOCK

// The change of IN in a second, from its last four values.
FUNCTION_BLOCK DERIVATIVE
VAR_INPUT
    IN : REAL;     // the value to differentiate
    TM : DWORD;    // the time since the call before, in milliseconds; with 0, OUT holds
    RESET : BOOL;  // holds OUT at 0 and forgets the earlier values
END_VAR
VAR_OUTPUT
    OUT : REAL;  // the slope, in units of IN per second; 0 on the first call
END_VAR
// The values of one, two and three calls ago, and the TM of one and two calls ago.
VAR x1, x2, x3, t1, t2 : LREAL; started : BOOL; END_VAR
IF RESET OR NOT started THEN
    x1 := x2 := x3 := IN;
    t1 := t2 := 0;
    OUT := 0;
    started := TRUE;
ELSIF TM > 0 THEN
    // These weights give the best-fitting line through evenly spaced values, and a true line at any spacing.
    OUT := TO_REAL(1000 * (3 * (IN - x3) + x1 - x2) / (3 * (TO_LREAL(TM) + t1 + t2) + t1));
    x3 := x2;
    x2 := x1;
    x1 := IN;
    t2 := t1;
    t1 := TO_LREAL(TM);
END_IF
END_FUNCTION_BLOCK

// The least, the greatest and the mean IN of all calls since RESET. The mean drops its fraction.
FUNCTION_BLOCK STATISTICS_INT
VAR_INPUT
    IN : INT;      // the value that each call takes in
    RESET : BOOL;  // forgets all values, and takes in none while it is on
END_VAR
VAR_OUTPUT
    MN : INT := 32767;   // the least value; 32767 while there is none
    MX : INT := -32768;  // the greatest value; -32768 while there is none
    AVG : INT;           // the mean, without its fraction; 0 while there is no value
END_VAR
VAR sum, count : LINT; END_VAR
count := SEL(RESET, count + 1, 0);
sum := SEL(RESET, sum + IN, 0);
MN := SEL(RESET, MIN(MN, IN), 32767);
MX := SEL(RESET, MAX(MX, IN), -32768);
AVG := TO_INT(sum / MAX(count, 1));
END_FUNCTION_BLOCK

// The least, the greatest and the mean IN of all calls since RESET.
FUNCTION_BLOCK STATISTICS_REAL
VAR_INPUT
    IN : REAL;     // the value that each call takes in
    RESET : BOOL;  // forgets all values, and takes in none while it is on
END_VAR
VAR_OUTPUT
    MN : REAL := GREATEST;   // the least value; about 3.4E38 while there is none
    MX : REAL := -GREATEST;  // the greatest value; about -3.4E38 while there is none
    AVG : REAL;              // the mean; 0 while there is no value
END_VAR
VAR sum, count : LREAL; END_VAR
VAR CONSTANT GREATEST : REAL := 3.4028234E38; END_VAR
count := SEL(RESET, count + 1, 0);
sum := SEL(RESET, sum + IN, 0);
MN := SEL(RESET, MIN(MN, IN), GREATEST);
MX := SEL(RESET, MAX(MX, IN), -GREATEST);
AVG := TO_REAL(sum / MAX(count, 1));
END_FUNCTION_BLOCK

// The mean squared distance of IN from its mean, over all calls since RESET.
FUNCTION_BLOCK VARIANCE
VAR_INPUT
    IN : REAL;     // the value that each call takes in
    RESET : BOOL;  // forgets all values, and takes in none while it is on
END_VAR
VAR_OUTPUT
    OUT : REAL;  // the variance, with the number of values as the divisor; 0 while there is none
END_VAR
VAR count, mean, squares : LREAL; END_VAR
VAR_TEMP distance : LREAL; END_VAR
IF RESET THEN
    count := mean := squares := 0;
ELSE
    // Welford's method, which keeps a small spread around a large mean.
    count := count + 1;
    distance := IN - mean;
    mean := mean + distance / count;
    squares := squares + distance * (IN - mean);
END_IF
OUT := TO_REAL(squares / MAX(count, 1));
END_FUNCTION_BLOCK
