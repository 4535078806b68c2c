PROGRAM PLC_PRG
VAR around : ARRAY[-2..2] OF INT; index : ULINT := 16#FFFF_FFFF_FFFF_FFFF; END_VAR
around[index] := 1; // <- exception -2..2
END_PROGRAM
