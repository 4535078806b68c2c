// CAA Memory's packing and byte order. Arguments go from the highest part to the lowest.

// Bits 8 to 15 of a WORD.
FUNCTION HighByte : BYTE
VAR_INPUT wValue : WORD; END_VAR
HighByte := TO_BYTE(SHR(wValue, 8));
END_FUNCTION

// Bits 0 to 7 of a WORD.
FUNCTION LowByte : BYTE
VAR_INPUT wValue : WORD; END_VAR
LowByte := TO_BYTE(wValue);
END_FUNCTION

// Bits 16 to 31 of a DWORD.
FUNCTION HighWord : WORD
VAR_INPUT dwValue : DWORD; END_VAR
HighWord := TO_WORD(SHR(dwValue, 16));
END_FUNCTION

// Bits 0 to 15 of a DWORD.
FUNCTION LowWord : WORD
VAR_INPUT dwValue : DWORD; END_VAR
LowWord := TO_WORD(dwValue);
END_FUNCTION

// Joins two bytes into a WORD, the high one first.
FUNCTION PackBytesToWord : WORD
VAR_INPUT byHighByte, byLowByte : BYTE; END_VAR
PackBytesToWord := SHL(TO_WORD(byHighByte), 8) OR byLowByte;
END_FUNCTION

// Joins two words into a DWORD, the high one first.
FUNCTION PackWordsToDword : DWORD
VAR_INPUT wHighWord, wLowWord : WORD; END_VAR
PackWordsToDword := SHL(TO_DWORD(wHighWord), 16) OR wLowWord;
END_FUNCTION

// Joins four bytes into a DWORD, the highest first.
FUNCTION PackBytesToDword : DWORD
VAR_INPUT
    byHHByte : BYTE;  // bits 24 to 31
    byHLByte : BYTE;  // bits 16 to 23
    byLHByte : BYTE;  // bits 8 to 15
    byLLByte : BYTE;  // bits 0 to 7
END_VAR
PackBytesToDword := PackWordsToDword(PackBytesToWord(byHHByte, byHLByte), PackBytesToWord(byLHByte, byLLByte));
END_FUNCTION

// Joins 8 bits into a BYTE. The highest comes first, and xBit0 is the lowest.
FUNCTION PackBitsToByte : BYTE
VAR_INPUT xBit7, xBit6, xBit5, xBit4, xBit3, xBit2, xBit1, xBit0 : BOOL; END_VAR
PackBitsToByte := PACK(xBit0, xBit1, xBit2, xBit3, xBit4, xBit5, xBit6, xBit7);
END_FUNCTION

// Joins 16 bits into a WORD. The highest comes first, and xBit0 is the lowest.
FUNCTION PackBitsToWord : WORD
VAR_INPUT
    xBit15, xBit14, xBit13, xBit12, xBit11, xBit10, xBit9, xBit8,
    xBit7, xBit6, xBit5, xBit4, xBit3, xBit2, xBit1, xBit0 : BOOL;
END_VAR
PackBitsToWord := PackBytesToWord(
    PackBitsToByte(xBit15, xBit14, xBit13, xBit12, xBit11, xBit10, xBit9, xBit8),
    PackBitsToByte(xBit7, xBit6, xBit5, xBit4, xBit3, xBit2, xBit1, xBit0));
END_FUNCTION

// Joins 32 bits into a DWORD. The highest comes first, and xBit0 is the lowest.
FUNCTION PackBitsToDword : DWORD
VAR_INPUT
    xBit31, xBit30, xBit29, xBit28, xBit27, xBit26, xBit25, xBit24,
    xBit23, xBit22, xBit21, xBit20, xBit19, xBit18, xBit17, xBit16,
    xBit15, xBit14, xBit13, xBit12, xBit11, xBit10, xBit9, xBit8,
    xBit7, xBit6, xBit5, xBit4, xBit3, xBit2, xBit1, xBit0 : BOOL;
END_VAR
PackBitsToDword := PackBytesToDword(
    PackBitsToByte(xBit31, xBit30, xBit29, xBit28, xBit27, xBit26, xBit25, xBit24),
    PackBitsToByte(xBit23, xBit22, xBit21, xBit20, xBit19, xBit18, xBit17, xBit16),
    PackBitsToByte(xBit15, xBit14, xBit13, xBit12, xBit11, xBit10, xBit9, xBit8),
    PackBitsToByte(xBit7, xBit6, xBit5, xBit4, xBit3, xBit2, xBit1, xBit0));
END_FUNCTION

// Splits a BYTE into its bits. xBit0 is the lowest.
FUNCTION_BLOCK UnpackByte
VAR_INPUT byValue : BYTE; END_VAR
VAR_OUTPUT xBit0, xBit1, xBit2, xBit3, xBit4, xBit5, xBit6, xBit7 : BOOL; END_VAR
xBit0 := byValue.0; xBit1 := byValue.1; xBit2 := byValue.2; xBit3 := byValue.3;
xBit4 := byValue.4; xBit5 := byValue.5; xBit6 := byValue.6; xBit7 := byValue.7;
END_FUNCTION_BLOCK

// Splits a WORD into its bytes and its bits. xBit0 is the lowest.
FUNCTION_BLOCK UnpackWord
VAR_INPUT wValue : WORD; END_VAR
VAR_OUTPUT
    byLowByte, byHighByte : BYTE;
    xBit0, xBit1, xBit2, xBit3, xBit4, xBit5, xBit6, xBit7,
    xBit8, xBit9, xBit10, xBit11, xBit12, xBit13, xBit14, xBit15 : BOOL;
END_VAR
byLowByte := LowByte(wValue);
byHighByte := HighByte(wValue);
xBit0 := wValue.0; xBit1 := wValue.1; xBit2 := wValue.2; xBit3 := wValue.3;
xBit4 := wValue.4; xBit5 := wValue.5; xBit6 := wValue.6; xBit7 := wValue.7;
xBit8 := wValue.8; xBit9 := wValue.9; xBit10 := wValue.10; xBit11 := wValue.11;
xBit12 := wValue.12; xBit13 := wValue.13; xBit14 := wValue.14; xBit15 := wValue.15;
END_FUNCTION_BLOCK

// Splits a DWORD into its words, its bytes and its bits. xBit0 is the lowest.
FUNCTION_BLOCK UnpackDWord
VAR_INPUT dwValue : DWORD; END_VAR
VAR_OUTPUT
    wLowWord, wHighWord : WORD;
    byLLByte : BYTE;  // bits 0 to 7
    byLHByte : BYTE;  // bits 8 to 15
    byHLByte : BYTE;  // bits 16 to 23
    byHHByte : BYTE;  // bits 24 to 31
    xBit0, xBit1, xBit2, xBit3, xBit4, xBit5, xBit6, xBit7,
    xBit8, xBit9, xBit10, xBit11, xBit12, xBit13, xBit14, xBit15,
    xBit16, xBit17, xBit18, xBit19, xBit20, xBit21, xBit22, xBit23,
    xBit24, xBit25, xBit26, xBit27, xBit28, xBit29, xBit30, xBit31 : BOOL;
END_VAR
wLowWord := LowWord(dwValue);
wHighWord := HighWord(dwValue);
byLLByte := LowByte(wLowWord);
byLHByte := HighByte(wLowWord);
byHLByte := LowByte(wHighWord);
byHHByte := HighByte(wHighWord);
xBit0 := dwValue.0; xBit1 := dwValue.1; xBit2 := dwValue.2; xBit3 := dwValue.3;
xBit4 := dwValue.4; xBit5 := dwValue.5; xBit6 := dwValue.6; xBit7 := dwValue.7;
xBit8 := dwValue.8; xBit9 := dwValue.9; xBit10 := dwValue.10; xBit11 := dwValue.11;
xBit12 := dwValue.12; xBit13 := dwValue.13; xBit14 := dwValue.14; xBit15 := dwValue.15;
xBit16 := dwValue.16; xBit17 := dwValue.17; xBit18 := dwValue.18; xBit19 := dwValue.19;
xBit20 := dwValue.20; xBit21 := dwValue.21; xBit22 := dwValue.22; xBit23 := dwValue.23;
xBit24 := dwValue.24; xBit25 := dwValue.25; xBit26 := dwValue.26; xBit27 := dwValue.27;
xBit28 := dwValue.28; xBit29 := dwValue.29; xBit30 := dwValue.30; xBit31 := dwValue.31;
END_FUNCTION_BLOCK

// Swaps the two bytes: 16#1234 gives 16#3412.
FUNCTION ReverseBYTEsInWORD : WORD
VAR_INPUT wInput : WORD; END_VAR
ReverseBYTEsInWORD := ROL(wInput, 8);
END_FUNCTION

// Swaps the two words: 16#1234_5678 gives 16#5678_1234.
FUNCTION ReverseWORDsInDWORD : DWORD
VAR_INPUT dwInput : DWORD; END_VAR
ReverseWORDsInDWORD := ROL(dwInput, 16);
END_FUNCTION

// Reverses the order of the four bytes: 16#1234_5678 gives 16#7856_3412.
FUNCTION ReverseBYTEsInDWORD : DWORD
VAR_INPUT dwInput : DWORD; END_VAR
ReverseBYTEsInDWORD := ROL(dwInput, 8) AND 16#00FF_00FF OR ROR(dwInput, 8) AND 16#FF00_FF00;
END_FUNCTION

// Reverses the order of the 8 bits, so that bit 0 becomes bit 7.
FUNCTION ReverseBitsInBYTE : BYTE
VAR_INPUT byInput : BYTE; END_VAR
ReverseBitsInBYTE := HighByte(ReverseBitsInWORD(byInput));
END_FUNCTION

// Reverses the order of the 16 bits, so that bit 0 becomes bit 15.
FUNCTION ReverseBitsInWORD : WORD
VAR_INPUT wInput : WORD; END_VAR
ReverseBitsInWORD := HighWord(ReverseBitsInDWORD(wInput));
END_FUNCTION

// Reverses the order of the 32 bits, so that bit 0 becomes bit 31.
FUNCTION ReverseBitsInDWORD : DWORD
VAR_INPUT dwInput : DWORD; END_VAR
VAR i : INT; END_VAR
FOR i := 0 TO 31 DO
    ReverseBitsInDWORD := SHL(ReverseBitsInDWORD, 1) OR SHR(dwInput, i) AND 1;
END_FOR
END_FUNCTION
