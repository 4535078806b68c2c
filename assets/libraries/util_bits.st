// Util's single bits, and bits gathered into bytes and words. Bit 0 is the lowest.

// Bit N of X.
FUNCTION EXTRACT : BOOL
VAR_INPUT
    X : DWORD;  // the value to read from
    N : BYTE;   // which bit, from 0 for the lowest; above 31, the result is FALSE
END_VAR
EXTRACT := (SHR(X, N) AND 1) = 1;
END_FUNCTION

// X with B as its bit N.
FUNCTION PUTBIT : DWORD
VAR_INPUT
    X : DWORD;  // the value to start from
    N : BYTE;   // which bit, from 0 for the lowest; above 31, the result is X
    B : BOOL;   // the new value of the bit
END_VAR
PUTBIT := X AND NOT SHL(DWORD#1, N) OR SHL(TO_DWORD(B), N);
END_FUNCTION

// X with its bit N inverted.
FUNCTION SWITCHBIT : DWORD
VAR_INPUT
    X : DWORD;  // the value to start from
    N : BYTE;   // which bit, from 0 for the lowest; above 31, the result is X
END_VAR
SWITCHBIT := X XOR SHL(DWORD#1, N);
END_FUNCTION

// Joins 8 bits into a BYTE. B0 comes first and is the lowest.
FUNCTION PACK : BYTE
VAR_INPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
PACK.0 := B0; PACK.1 := B1; PACK.2 := B2; PACK.3 := B3;
PACK.4 := B4; PACK.5 := B5; PACK.6 := B6; PACK.7 := B7;
END_FUNCTION

// Splits a BYTE into its bits. B0 is the lowest.
FUNCTION_BLOCK UNPACK
VAR_INPUT
    B : BYTE;  // the value to split
END_VAR
VAR_OUTPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
B0 := B.0; B1 := B.1; B2 := B.2; B3 := B.3;
B4 := B.4; B5 := B.5; B6 := B.6; B7 := B.7;
END_FUNCTION_BLOCK

// Joins 8 bits into a BYTE. B0 is the lowest.
FUNCTION_BLOCK BIT_AS_BYTE
VAR_INPUT B0, B1, B2, B3, B4, B5, B6, B7 : BOOL; END_VAR
VAR_OUTPUT
    B : BYTE;  // the bits, with B0 as bit 0
END_VAR
B := PACK(B0, B1, B2, B3, B4, B5, B6, B7);
END_FUNCTION_BLOCK

// Splits a BYTE into its bits. B0 is the lowest.
FUNCTION_BLOCK BYTE_AS_BIT EXTENDS UNPACK
SUPER^();
END_FUNCTION_BLOCK

// Joins 16 bits into a WORD. B00 is the lowest.
FUNCTION_BLOCK BIT_AS_WORD
VAR_INPUT
    B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15 : BOOL;
END_VAR
VAR_OUTPUT
    W : WORD;  // the bits, with B00 as bit 0
END_VAR
W.0 := B00; W.1 := B01; W.2 := B02; W.3 := B03;
W.4 := B04; W.5 := B05; W.6 := B06; W.7 := B07;
W.8 := B08; W.9 := B09; W.10 := B10; W.11 := B11;
W.12 := B12; W.13 := B13; W.14 := B14; W.15 := B15;
END_FUNCTION_BLOCK

// Splits a WORD into its bits. B00 is the lowest.
FUNCTION_BLOCK WORD_AS_BIT
VAR_INPUT
    W : WORD;  // the value to split
END_VAR
VAR_OUTPUT
    B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15 : BOOL;
END_VAR
B00 := W.0; B01 := W.1; B02 := W.2; B03 := W.3;
B04 := W.4; B05 := W.5; B06 := W.6; B07 := W.7;
B08 := W.8; B09 := W.9; B10 := W.10; B11 := W.11;
B12 := W.12; B13 := W.13; B14 := W.14; B15 := W.15;
END_FUNCTION_BLOCK

// Joins 32 bits into a DWORD. B00 is the lowest.
FUNCTION_BLOCK BIT_AS_DWORD
VAR_INPUT
    B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15,
    B16, B17, B18, B19, B20, B21, B22, B23, B24, B25, B26, B27, B28, B29, B30, B31 : BOOL;
END_VAR
VAR_OUTPUT
    X : DWORD;  // the bits, with B00 as bit 0
END_VAR
X.0 := B00; X.1 := B01; X.2 := B02; X.3 := B03;
X.4 := B04; X.5 := B05; X.6 := B06; X.7 := B07;
X.8 := B08; X.9 := B09; X.10 := B10; X.11 := B11;
X.12 := B12; X.13 := B13; X.14 := B14; X.15 := B15;
X.16 := B16; X.17 := B17; X.18 := B18; X.19 := B19;
X.20 := B20; X.21 := B21; X.22 := B22; X.23 := B23;
X.24 := B24; X.25 := B25; X.26 := B26; X.27 := B27;
X.28 := B28; X.29 := B29; X.30 := B30; X.31 := B31;
END_FUNCTION_BLOCK

// Splits a DWORD into its bits. B00 is the lowest.
FUNCTION_BLOCK DWORD_AS_BIT
VAR_INPUT
    X : DWORD;  // the value to split
END_VAR
VAR_OUTPUT
    B00, B01, B02, B03, B04, B05, B06, B07, B08, B09, B10, B11, B12, B13, B14, B15,
    B16, B17, B18, B19, B20, B21, B22, B23, B24, B25, B26, B27, B28, B29, B30, B31 : BOOL;
END_VAR
B00 := X.0; B01 := X.1; B02 := X.2; B03 := X.3;
B04 := X.4; B05 := X.5; B06 := X.6; B07 := X.7;
B08 := X.8; B09 := X.9; B10 := X.10; B11 := X.11;
B12 := X.12; B13 := X.13; B14 := X.14; B15 := X.15;
B16 := X.16; B17 := X.17; B18 := X.18; B19 := X.19;
B20 := X.20; B21 := X.21; B22 := X.22; B23 := X.23;
B24 := X.24; B25 := X.25; B26 := X.26; B27 := X.27;
B28 := X.28; B29 := X.29; B30 := X.30; B31 := X.31;
END_FUNCTION_BLOCK
