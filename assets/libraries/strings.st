// The standard's string functions. Positions count from 1, and a result has at most 255 characters.

// How many bytes stand before the terminator, but no more than `most`.
FUNCTION __Length : DINT
VAR_INPUT text : POINTER TO BYTE; most : DINT; END_VAR
WHILE __Length < most AND_THEN text[__Length] <> 0 DO
    __Length := __Length + 1;
END_WHILE
END_FUNCTION

// Assignment of a STRING.
FUNCTION __Copy
VAR_INPUT target : POINTER TO BYTE; capacity : DINT; source : POINTER TO BYTE; END_VAR
VAR length : DINT; END_VAR
length := __Length(source, capacity);
__Append(target, 0, length, source, length);
target[length] := 0;
END_FUNCTION

// Copies `count` bytes to `target[at]`, as far as they fit in `room`, and gives the new end.
FUNCTION __Append : DINT
VAR_INPUT target : POINTER TO BYTE; at, room : DINT; source : POINTER TO BYTE; count : DINT; END_VAR
VAR from, into : POINTER TO LWORD; i : DINT; END_VAR
count := MAX(0, MIN(count, room - at));
__Append := at + count;
target := target + at;
IF count > 64 OR target > source AND target < source + count THEN
    __MOVE(target, source, TO_DWORD(count));
    RETURN;
END_IF
from := source;
into := target;
FOR i := 0 TO count / 8 - 1 DO into[i] := from[i]; END_FOR
FOR i := count AND NOT 7 TO count - 1 DO target[i] := source[i]; END_FOR
END_FUNCTION

// Less than, equal to or greater than 0, as `one` is to `other`.
FUNCTION __Compare : DINT
VAR_INPUT one, other : POINTER TO BYTE; END_VAR
VAR i : DINT; END_VAR
WHILE one[i] = other[i] AND one[i] <> 0 DO i := i + 1; END_WHILE
__Compare := TO_DINT(one[i]) - TO_DINT(other[i]);
END_FUNCTION

// Writes the bytes of `text` from `start` to `cut`, then `insert`, then `text` from `resume` on.
// A character has `unit` bytes. Places beyond the text count as its end.
FUNCTION __Splice
VAR_INPUT
    result : POINTER TO BYTE; unit : DINT;
    text : POINTER TO BYTE; start, cut : DINT;
    insert : POINTER TO BYTE; resume : DINT;
END_VAR
VAR size, end : DINT; END_VAR
size := __Size(text, unit);
start := LIMIT(0, start * unit, size);
resume := LIMIT(0, resume * unit, size);
end := __Append(result, 0, 255 * unit, text + start, LIMIT(0, cut * unit, size) - start);
IF insert <> 0 THEN end := __Append(result, end, 255 * unit, insert, __Size(insert, unit)); END_IF
end := __Append(result, end, 255 * unit, text + resume, size - resume);
result[end] := 0;
result[end + unit - 1] := 0;
END_FUNCTION

// The bytes of a STRING or a WSTRING, without the terminator.
FUNCTION __Size : DINT
VAR_INPUT text : POINTER TO BYTE; unit : DINT; END_VAR
__Size := SEL(unit = 2, __Length(text, __END), 2 * __WideLength(text, __END));
END_FUNCTION

FUNCTION __Find : INT
VAR_INPUT text, wanted : POINTER TO BYTE; unit : DINT; END_VAR
VAR size, last, at, i : DINT; END_VAR
size := __Size(wanted, unit);
last := SEL(size = 0, __Size(text, unit) - size, -1);
FOR at := 0 TO last BY unit DO
    i := 0;
    WHILE i < size AND_THEN text[at + i] = wanted[i] DO i := i + 1; END_WHILE
    IF i = size THEN
        __Find := TO_INT(at / unit + 1);
        RETURN;
    END_IF
END_FOR
END_FUNCTION

VAR_GLOBAL CONSTANT
    // A place beyond the end of any string.
    __END : DINT := 16#2000000;
END_VAR

// The number of characters in STR.
{attribute 'ferrule_wide' := 'WLEN'}
FUNCTION LEN : INT
VAR_IN_OUT CONSTANT
    STR : STRING;  // the string to measure
END_VAR
LEN := TO_INT(__Length(ADR(STR), 32767));
END_FUNCTION

// The position, from 1, at which STR2 first starts in STR1; 0 if nowhere or if STR2 is empty.
{attribute 'ferrule_wide' := 'WFIND'}
FUNCTION FIND : INT
VAR_IN_OUT CONSTANT
    STR1 : STRING;  // the string to search in
    STR2 : STRING;  // the string to look for; case matters
END_VAR
FIND := __Find(ADR(STR1), ADR(STR2), 1);
END_FUNCTION

// STR1 followed by STR2. The result is cut to 255 characters.
{attribute 'ferrule_wide' := 'WCONCAT'} {attribute 'ferrule_unset_result'}
FUNCTION CONCAT : STRING(255)
VAR_IN_OUT CONSTANT
    STR1 : STRING;  // the first part
    STR2 : STRING;  // the second part
END_VAR
__Splice(ADR(CONCAT), 1, ADR(STR1), 0, __END, ADR(STR2), __END);
END_FUNCTION

// The first SIZE characters of STR, but at most 255.
{attribute 'ferrule_wide' := 'WLEFT'} {attribute 'ferrule_unset_result'}
FUNCTION LEFT : STRING(255)
VAR_IN_OUT CONSTANT
    STR : STRING;  // the string to take from
END_VAR
VAR_INPUT
    SIZE : DINT;  // how many characters; all of STR if it has fewer, and none for 0 or less
END_VAR
__Splice(ADR(LEFT), 1, ADR(STR), 0, LIMIT(0, SIZE, __END), 0, __END);
END_FUNCTION

// The last SIZE characters of STR. The result is cut to 255 characters.
{attribute 'ferrule_wide' := 'WRIGHT'} {attribute 'ferrule_unset_result'}
FUNCTION RIGHT : STRING(255)
VAR_IN_OUT CONSTANT
    STR : STRING;  // the string to take from
END_VAR
VAR_INPUT
    SIZE : DINT;  // how many characters; all of STR if it has fewer, and none for 0 or less
END_VAR
__Splice(ADR(RIGHT), 1, ADR(STR), 0, 0, 0, __Length(ADR(STR), __END) - LIMIT(0, SIZE, __END));
END_FUNCTION

// LEN characters of STR from position POS on, but at most 255.
{attribute 'ferrule_wide' := 'WMID'} {attribute 'ferrule_unset_result'}
FUNCTION MID : STRING(255)
VAR_IN_OUT CONSTANT
    STR : STRING;  // the string to take from
END_VAR
VAR_INPUT
    LEN : DINT;  // how many characters; fewer if STR ends before
    POS : DINT;  // the position of the first, from 1; outside STR, the result is empty
END_VAR
__Splice(ADR(MID), 1, ADR(STR), __Before(POS), __After(LEN, POS), 0, __END);
END_FUNCTION

// STR1 with STR2 put in after position POS. The result is cut to 255 characters.
{attribute 'ferrule_wide' := 'WINSERT'} {attribute 'ferrule_unset_result'}
FUNCTION INSERT : STRING(255)
VAR_IN_OUT CONSTANT
    STR1 : STRING;  // the string to insert into
    STR2 : STRING;  // the string to insert
END_VAR
VAR_INPUT
    POS : DINT;  // how many characters of STR1 come before STR2; 0 puts it in front
END_VAR
__Splice(ADR(INSERT), 1, ADR(STR1), 0, LIMIT(0, POS, __END), ADR(STR2), LIMIT(0, POS, __END));
END_FUNCTION

// STR without LEN characters from position POS on. The result is cut to 255 characters.
{attribute 'ferrule_wide' := 'WDELETE'} {attribute 'ferrule_unset_result'}
FUNCTION DELETE : STRING(255)
VAR_IN_OUT CONSTANT
    STR : STRING;  // the string to delete from
END_VAR
VAR_INPUT
    LEN : DINT;  // how many characters to leave out
    POS : DINT;  // the position of the first, from 1; outside STR, nothing is deleted
END_VAR
__Splice(ADR(DELETE), 1, ADR(STR), 0, __Before(POS), 0, __After(LEN, POS));
END_FUNCTION

// STR1 with STR2 in place of L characters from position P on. The result is cut to 255 characters.
{attribute 'ferrule_wide' := 'WREPLACE'} {attribute 'ferrule_unset_result'}
FUNCTION REPLACE : STRING(255)
VAR_IN_OUT CONSTANT
    STR1 : STRING;  // the string to replace in
    STR2 : STRING;  // the string to put in
END_VAR
VAR_INPUT
    L : DINT;  // how many characters of STR1 to leave out
    P : DINT;  // the position of the first, from 1; below 1, STR2 goes in front of all of STR1
END_VAR
__Splice(ADR(REPLACE), 1, ADR(STR1), 0, __Before(P), ADR(STR2), __After(L, P));
END_FUNCTION

// How many characters stand before a position.
FUNCTION __Before : DINT
VAR_INPUT position : DINT; END_VAR
__Before := LIMIT(1, position, __END) - 1;
END_FUNCTION

// How many characters stand before the end of `length` characters at a position.
FUNCTION __After : DINT
VAR_INPUT length, position : DINT; END_VAR
__After := SEL(position < 1, __Before(position) + LIMIT(0, length, __END), 0);
END_FUNCTION
