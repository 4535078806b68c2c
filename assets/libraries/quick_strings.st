// What the compiler calls in place of the plain routines of Strings.st, and of the host's conversions.
// They look at 16 bytes at a time, so they read a little beyond a string's end.

{attribute 'ferrule_leaf'}
FUNCTION __CompareChunks : DINT
VAR_INPUT one, other : POINTER TO BYTE; END_VAR
VAR ends : DWORD; END_VAR
WHILE TRUE DO
    ends := (__ALIKE(one, other) XOR 16#FFFF) OR __MATCHES(one, 0);
    IF ends <> 0 THEN EXIT; END_IF
    one := one + 16;
    other := other + 16;
END_WHILE
__CompareChunks := TO_DINT(one[__LOWEST(ends)]) - TO_DINT(other[__LOWEST(ends)]);
END_FUNCTION

// FIND, given the lengths. Only where the first and the last byte agree are those between compared.
{attribute 'ferrule_leaf'}
FUNCTION __Search : INT
VAR_INPUT text : POINTER TO BYTE; size : DINT; wanted : POINTER TO BYTE; count : DINT; END_VAR
VAR from, at, i : DINT; places : DWORD; END_VAR
IF count = 0 THEN RETURN; END_IF
WHILE from <= size - count DO
    places := __MATCHES(text + from, wanted^) AND __MATCHES(text + from + count - 1, wanted[count - 1]);
    WHILE places <> 0 DO
        at := from + __LOWEST(places);
        IF at > size - count THEN RETURN; END_IF
        i := 1;
        WHILE i < count - 1 AND_THEN text[at + i] = wanted[i] DO i := i + 1; END_WHILE
        IF i >= count - 1 THEN
            __Search := TO_INT(at + 1);
            RETURN;
        END_IF
        places := places AND (places - 1);
    END_WHILE
    from := from + 16;
END_WHILE
END_FUNCTION

// Writes a number of up to 32 bits so that it ends before `end`, and gives its length.
{attribute 'ferrule_leaf'}
FUNCTION __Decimal : DINT
VAR_INPUT number : LINT; end : POINTER TO BYTE; END_VAR
VAR rest : UDINT; END_VAR
rest := TO_UDINT(ABS(number));
REPEAT
    __Decimal := __Decimal + 1;
    end[-__Decimal] := TO_BYTE(48 + rest MOD 10);
    rest := rest / 10;
UNTIL rest = 0 END_REPEAT
end[-__Decimal - 1] := 45;
__Decimal := __Decimal + TO_DINT(number < 0);
END_FUNCTION

// The number that a text is, if it has only up to nine digits, with a minus or without. Otherwise the least DINT.
{attribute 'ferrule_leaf'}
FUNCTION __Whole : DINT
VAR_INPUT text : POINTER TO BYTE; END_VAR
VAR isNegative : BOOL; i : DINT; END_VAR
isNegative := text^ = 45;
text := text + TO_DINT(isNegative);
WHILE i < 9 AND_THEN TO_UDINT(text[i] - 48) < 10 DO
    __Whole := __Whole * 10 + text[i] - 48;
    i := i + 1;
END_WHILE
__Whole := SEL(text[i] = 0, DINT#-2147483648, SEL(isNegative, __Whole, -__Whole));
END_FUNCTION
