// The standard's edges, bistables and counters. Their inputs have CODESYS's names, and the standard's as aliases.

// Q is TRUE for one call when CLK rises. A CLK that starts as TRUE is an edge.
FUNCTION_BLOCK R_TRIG
VAR_INPUT
    CLK : BOOL;  // the signal to watch
END_VAR
VAR_OUTPUT
    Q : BOOL;  // TRUE in the call in which CLK has turned on
END_VAR
VAR M : BOOL; END_VAR
Q := CLK AND NOT M;
M := CLK;
END_FUNCTION_BLOCK

// Q is TRUE for one call when CLK falls. A CLK that starts as FALSE is no edge.
FUNCTION_BLOCK F_TRIG
VAR_INPUT
    CLK : BOOL;  // the signal to watch
END_VAR
VAR_OUTPUT
    Q : BOOL;  // TRUE in the call in which CLK has turned off
END_VAR
VAR M : BOOL; END_VAR
Q := M AND NOT CLK;
M := CLK;
END_FUNCTION_BLOCK

// A latch in which setting wins.
FUNCTION_BLOCK SR
VAR_INPUT
    {attribute 'ferrule_alias' := 'S1'} SET1 : BOOL;  // turns Q1 on, even during RESET
    {attribute 'ferrule_alias' := 'R'} RESET : BOOL;  // turns Q1 off, unless SET1 is on
END_VAR
VAR_OUTPUT
    Q1 : BOOL;  // the state of the latch
END_VAR
Q1 := SET1 OR Q1 AND NOT RESET;
END_FUNCTION_BLOCK

// A latch in which resetting wins.
FUNCTION_BLOCK RS
VAR_INPUT
    {attribute 'ferrule_alias' := 'S'} SET : BOOL;      // turns Q1 on, unless RESET1 is on
    {attribute 'ferrule_alias' := 'R1'} RESET1 : BOOL;  // turns Q1 off, even during SET
END_VAR
VAR_OUTPUT
    Q1 : BOOL;  // the state of the latch
END_VAR
Q1 := (Q1 OR SET) AND NOT RESET1;
END_FUNCTION_BLOCK

// A semaphore. BUSY tells whether it was claimed before this call.
FUNCTION_BLOCK SEMA
VAR_INPUT
    CLAIM : BOOL;    // takes the semaphore; wins over RELEASE
    RELEASE : BOOL;  // frees the semaphore
END_VAR
VAR_OUTPUT
    BUSY : BOOL;  // TRUE if it was already claimed, and this call has not freed it
END_VAR
VAR claimed : BOOL; END_VAR
BUSY := claimed AND (CLAIM OR NOT RELEASE);
claimed := CLAIM OR BUSY;
END_FUNCTION_BLOCK

// Counts rising edges, past PV and up to the greatest WORD.
FUNCTION_BLOCK CTU
VAR_INPUT
    CU : BOOL;                                        // each rising edge adds 1 to CV
    {attribute 'ferrule_alias' := 'R'} RESET : BOOL;  // holds CV at 0
    PV : WORD;                                        // the count at which Q turns on
END_VAR
VAR_OUTPUT
    Q : BOOL;   // TRUE while CV >= PV
    CV : WORD;  // the count, 0 to 65535
END_VAR
VAR M : BOOL; END_VAR
IF RESET THEN
    CV := 0;
ELSIF CU AND NOT M AND CV < 16#FFFF THEN
    CV := CV + 1;
END_IF
M := CU;
Q := CV >= PV;
END_FUNCTION_BLOCK

// Counts rising edges down from PV, and stops at 0.
FUNCTION_BLOCK CTD
VAR_INPUT
    CD : BOOL;                                        // each rising edge takes 1 from CV
    {attribute 'ferrule_alias' := 'LD'} LOAD : BOOL;  // holds CV at PV
    PV : WORD;                                        // the count that LOAD sets
END_VAR
VAR_OUTPUT
    Q : BOOL;   // TRUE while CV is 0
    CV : WORD;  // the count; 0 until the first LOAD
END_VAR
VAR M : BOOL; END_VAR
CV := SEL(LOAD, CV - TO_WORD(CD AND NOT M AND CV > 0), PV);
Q := CV = 0;
M := CD;
END_FUNCTION_BLOCK

// Counts both ways. Two edges in one call cancel out.
FUNCTION_BLOCK CTUD
VAR_INPUT
    CU : BOOL;                                        // each rising edge adds 1 to CV
    CD : BOOL;                                        // each rising edge takes 1 from CV
    {attribute 'ferrule_alias' := 'R'} RESET : BOOL;  // holds CV at 0; wins over LOAD
    {attribute 'ferrule_alias' := 'LD'} LOAD : BOOL;  // holds CV at PV
    PV : WORD;                                        // the count that LOAD sets, and at which QU turns on
END_VAR
VAR_OUTPUT
    QU : BOOL;  // TRUE while CV >= PV
    QD : BOOL;  // TRUE while CV is 0
    CV : WORD;  // the count, 0 to 65535
END_VAR
VAR MU, MD : BOOL; END_VAR
IF RESET OR LOAD THEN
    CV := SEL(RESET, PV, 0);
ELSE
    CV := TO_WORD(LIMIT(0, TO_DINT(CV) + TO_DINT(CU AND NOT MU) - TO_DINT(CD AND NOT MD), 16#FFFF));
END_IF
MU := CU;
MD := CD;
QU := CV >= PV;
QD := CV = 0;
END_FUNCTION_BLOCK
