// expect: count = 0
// expect: %QW0 = 5
PROGRAM Counter
VAR out AT %Q* : INT; END_VAR
count := count + 1;
out := 5;
END_PROGRAM

PROGRAM Clearer
count := 0; // <- W613
END_PROGRAM

CONFIGURATION Plant
    VAR_GLOBAL count : INT; END_VAR
    TASK Fast(INTERVAL := T#10ms, PRIORITY := 1);
    TASK Slow(INTERVAL := T#50ms, PRIORITY := 2);
    PROGRAM first WITH Fast : Counter;
    PROGRAM second WITH Slow : Clearer;
    VAR_CONFIG first.out AT %QW0 : INT; END_VAR
END_CONFIGURATION
