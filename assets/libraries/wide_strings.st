// The string functions for WSTRING. Those for STRING call these when they are given a WSTRING.

FUNCTION __WideLength : DINT
VAR_INPUT text : POINTER TO WORD; most : DINT; END_VAR
FOR __WideLength := 0 TO most - 1 DO
    IF text[__WideLength] = 0 THEN RETURN; END_IF
END_FOR
END_FUNCTION

FUNCTION __CopyWide
VAR_INPUT target : POINTER TO WORD; capacity : DINT; source : POINTER TO WORD; END_VAR
capacity := __WideLength(source, capacity);
target[__Append(target, 0, 2 * capacity, source, 2 * capacity) / 2] := 0;
END_FUNCTION

FUNCTION __CompareWide : DINT
VAR_INPUT one, other : POINTER TO WORD; END_VAR
WHILE one^ = other^ AND one^ <> 0 DO
    one := one + 2;
    other := other + 2;
END_WHILE
__CompareWide := TO_DINT(one^) - TO_DINT(other^);
END_FUNCTION

// The number of characters in STR. LEN for WSTRING.
FUNCTION WLEN : INT
VAR_IN_OUT CONSTANT
    STR : WSTRING;  // the string to measure
END_VAR
WLEN := TO_INT(__WideLength(ADR(STR), 32767));
END_FUNCTION

// The position, from 1, at which STR2 first starts in STR1; 0 if nowhere or if STR2 is empty. FIND for WSTRING.
FUNCTION WFIND : INT
VAR_IN_OUT CONSTANT
    STR1 : WSTRING;  // the string to search in
    STR2 : WSTRING;  // the string to look for; case matters
END_VAR
WFIND := __Find(ADR(STR1), ADR(STR2), 2);
END_FUNCTION

// STR1 followed by STR2. The result is cut to 255 characters. CONCAT for WSTRING.
FUNCTION WCONCAT : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR1 : WSTRING;  // the first part
    STR2 : WSTRING;  // the second part
END_VAR
__Splice(ADR(WCONCAT), 2, ADR(STR1), 0, __END, ADR(STR2), __END);
END_FUNCTION

// The first SIZE characters of STR, but at most 255. LEFT for WSTRING.
FUNCTION WLEFT : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR : WSTRING;  // the string to take from
END_VAR
VAR_INPUT
    SIZE : DINT;  // how many characters; all of STR if it has fewer, and none for 0 or less
END_VAR
__Splice(ADR(WLEFT), 2, ADR(STR), 0, LIMIT(0, SIZE, __END), 0, __END);
END_FUNCTION

// The last SIZE characters of STR. The result is cut to 255 characters. RIGHT for WSTRING.
FUNCTION WRIGHT : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR : WSTRING;  // the string to take from
END_VAR
VAR_INPUT
    SIZE : DINT;  // how many characters; all of STR if it has fewer, and none for 0 or less
END_VAR
__Splice(ADR(WRIGHT), 2, ADR(STR), 0, 0, 0, __WideLength(ADR(STR), __END) - LIMIT(0, SIZE, __END));
END_FUNCTION

// LEN characters of STR from position POS on, but at most 255. MID for WSTRING.
FUNCTION WMID : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR : WSTRING;  // the string to take from
END_VAR
VAR_INPUT
    LEN : DINT;  // how many characters; fewer if STR ends before
    POS : DINT;  // the position of the first, from 1; outside STR, the result is empty
END_VAR
__Splice(ADR(WMID), 2, ADR(STR), __Before(POS), __After(LEN, POS), 0, __END);
END_FUNCTION

// STR1 with STR2 put in after position POS. The result is cut to 255 characters. INSERT for WSTRING.
FUNCTION WINSERT : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR1 : WSTRING;  // the string to insert into
    STR2 : WSTRING;  // the string to insert
END_VAR
VAR_INPUT
    POS : DINT;  // how many characters of STR1 come before STR2; 0 puts it in front
END_VAR
__Splice(ADR(WINSERT), 2, ADR(STR1), 0, LIMIT(0, POS, __END), ADR(STR2), LIMIT(0, POS, __END));
END_FUNCTION

// STR without LEN characters from position POS on. The result is cut to 255 characters. DELETE for WSTRING.
FUNCTION WDELETE : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR : WSTRING;  // the string to delete from
END_VAR
VAR_INPUT
    LEN : DINT;  // how many characters to leave out
    POS : DINT;  // the position of the first, from 1; outside STR, nothing is deleted
END_VAR
__Splice(ADR(WDELETE), 2, ADR(STR), 0, __Before(POS), 0, __After(LEN, POS));
END_FUNCTION

// STR1 with STR2 in place of L characters from position P on. The result is cut to 255 characters. REPLACE for WSTRING.
FUNCTION WREPLACE : WSTRING(255)
VAR_IN_OUT CONSTANT
    STR1 : WSTRING;  // the string to replace in
    STR2 : WSTRING;  // the string to put in
END_VAR
VAR_INPUT
    L : DINT;  // how many characters of STR1 to leave out
    P : DINT;  // the position of the first, from 1; below 1, STR2 goes in front of all of STR1
END_VAR
__Splice(ADR(WREPLACE), 2, ADR(STR1), 0, __Before(P), ADR(STR2), __After(L, P));
END_FUNCTION
