// Util's conversions to and from binary-coded decimal and Gray code.

// The number that 2 BCD digits stand for: 16#42 gives 42. Gives -1 if B is not BCD.
FUNCTION BCD_TO_INT : INT
VAR_INPUT
    B : BYTE;  // 2 decimal digits, of 4 bits each
END_VAR
BCD_TO_INT := TO_INT(__Rebase(B, 16, 10, 2));
END_FUNCTION

// A number as 2 BCD digits: 42 gives 16#42. Gives 255 if I is not within 0..99.
FUNCTION INT_TO_BCD : BYTE
VAR_INPUT
    I : INT;  // the number, 0 to 99
END_VAR
INT_TO_BCD := TO_BYTE(__Rebase(TO_DWORD(I), 10, 16, 2));
END_FUNCTION

// The number that 2 BCD digits stand for: 16#42 gives 42. Gives 255 if B is not BCD.
FUNCTION BCD_TO_BYTE : BYTE
VAR_INPUT
    B : BYTE;  // 2 decimal digits, of 4 bits each
END_VAR
BCD_TO_BYTE := TO_BYTE(__Rebase(B, 16, 10, 2));
END_FUNCTION

// A number as 2 BCD digits: 42 gives 16#42. Gives 255 if B is above 99.
FUNCTION BYTE_TO_BCD : BYTE
VAR_INPUT
    B : BYTE;  // the number, 0 to 99
END_VAR
BYTE_TO_BCD := TO_BYTE(__Rebase(B, 10, 16, 2));
END_FUNCTION

// The number that 4 BCD digits stand for: 16#42 gives 42. Gives 16#FFFF if W is not BCD.
FUNCTION BCD_TO_WORD : WORD
VAR_INPUT
    W : WORD;  // 4 decimal digits, of 4 bits each
END_VAR
BCD_TO_WORD := TO_WORD(__Rebase(W, 16, 10, 4));
END_FUNCTION

// A number as 4 BCD digits: 42 gives 16#42. Gives 16#FFFF if W is above 9999.
FUNCTION WORD_TO_BCD : WORD
VAR_INPUT
    W : WORD;  // the number, 0 to 9999
END_VAR
WORD_TO_BCD := TO_WORD(__Rebase(W, 10, 16, 4));
END_FUNCTION

// The number that 8 BCD digits stand for: 16#42 gives 42. Gives 16#FFFF_FFFF if X is not BCD.
FUNCTION BCD_TO_DWORD : DWORD
VAR_INPUT
    X : DWORD;  // 8 decimal digits, of 4 bits each
END_VAR
BCD_TO_DWORD := __Rebase(X, 16, 10, 8);
END_FUNCTION

// A number as 8 BCD digits: 42 gives 16#42. Gives 16#FFFF_FFFF if X is above 99999999.
FUNCTION DWORD_TO_BCD : DWORD
VAR_INPUT
    X : DWORD;  // the number, 0 to 99999999
END_VAR
DWORD_TO_BCD := __Rebase(X, 10, 16, 8);
END_FUNCTION

// Reads the digits of `value` in one base as digits in another.
// Gives all ones if there are more than `digits`, or one is above 9.
FUNCTION __Rebase : DWORD
VAR_INPUT value, oldBase, newBase : DWORD; digits : INT; END_VAR
VAR weight : DWORD := 1; END_VAR
WHILE value <> 0 AND digits > 0 AND value MOD oldBase <= 9 DO
    __Rebase := __Rebase + value MOD oldBase * weight;
    value := value / oldBase;
    weight := weight * newBase;
    digits := digits - 1;
END_WHILE
IF value <> 0 THEN __Rebase := 16#FFFF_FFFF; END_IF
END_FUNCTION

// The 8-bit Gray code of a number. The codes of neighbouring numbers differ in one bit.
FUNCTION BYTE_TO_GRAY : BYTE
VAR_INPUT
    B : BYTE;  // the number to encode
END_VAR
BYTE_TO_GRAY := B XOR SHR(B, 1);
END_FUNCTION

// The 16-bit Gray code of a number. The codes of neighbouring numbers differ in one bit.
FUNCTION WORD_TO_GRAY : WORD
VAR_INPUT
    W : WORD;  // the number to encode
END_VAR
WORD_TO_GRAY := W XOR SHR(W, 1);
END_FUNCTION

// The 32-bit Gray code of a number. The codes of neighbouring numbers differ in one bit.
FUNCTION DWORD_TO_GRAY : DWORD
VAR_INPUT
    X : DWORD;  // the number to encode
END_VAR
DWORD_TO_GRAY := X XOR SHR(X, 1);
END_FUNCTION

// The number that a Gray code of 8 bits stands for.
FUNCTION GRAY_TO_BYTE : BYTE
VAR_INPUT
    B : BYTE;  // the Gray code
END_VAR
GRAY_TO_BYTE := TO_BYTE(GRAY_TO_DWORD(B));
END_FUNCTION

// The number that a Gray code of 16 bits stands for.
FUNCTION GRAY_TO_WORD : WORD
VAR_INPUT
    W : WORD;  // the Gray code
END_VAR
GRAY_TO_WORD := TO_WORD(GRAY_TO_DWORD(W));
END_FUNCTION

// The number that a Gray code of 32 bits stands for.
FUNCTION GRAY_TO_DWORD : DWORD
VAR_INPUT
    X : DWORD;  // the Gray code
END_VAR
WHILE X <> 0 DO
    GRAY_TO_DWORD := GRAY_TO_DWORD XOR X;
    X := SHR(X, 1);
END_WHILE
END_FUNCTION
