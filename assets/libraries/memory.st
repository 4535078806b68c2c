// Copying, filling and comparing memory, under the names of Tc2_System, SysMem, CAA Memory and MemUtils.
// Every copy is safe for areas that overlap. `Space__Name` is what `Space.Name` calls.

// Copies n bytes. The areas may overlap. Gives n, or 0 for a null pointer.
FUNCTION MEMMOVE : UDINT
VAR_INPUT
    destAddr : POINTER TO BYTE;  // where to copy to
    srcAddr : POINTER TO BYTE;   // where to copy from
    n : UDINT;                   // how many bytes to copy
END_VAR
IF destAddr = 0 OR srcAddr = 0 OR n = 0 THEN RETURN; END_IF
__MOVE(destAddr, srcAddr, n);
MEMMOVE := n;
END_FUNCTION

// Copies n bytes. The areas may overlap. Gives n, or 0 for a null pointer.
FUNCTION MEMCPY : UDINT
VAR_INPUT
    destAddr : POINTER TO BYTE;  // where to copy to
    srcAddr : POINTER TO BYTE;   // where to copy from
    n : UDINT;                   // how many bytes to copy
END_VAR
MEMCPY := MEMMOVE(destAddr, srcAddr, n);
END_FUNCTION

// Fills n bytes with one value. Gives n, or 0 for a null pointer.
FUNCTION MEMSET : UDINT
VAR_INPUT
    destAddr : POINTER TO BYTE;  // the start of the area to fill
    fillByte : USINT;            // the value for each byte
    n : UDINT;                   // how many bytes to fill
END_VAR
IF destAddr = 0 OR n = 0 THEN RETURN; END_IF
__FILL(destAddr, fillByte, n);
MEMSET := n;
END_FUNCTION

// Compares two areas. Gives 0 if they are equal, -1 if the first byte that differs is less in the first area, and 1 if
// it is greater. Gives 255 for a null pointer or an n of 0.
FUNCTION MEMCMP : DINT
VAR_INPUT
    pBuf1 : POINTER TO BYTE;  // the start of the first area
    pBuf2 : POINTER TO BYTE;  // the start of the second area
    n : UDINT;                // how many bytes to compare
END_VAR
MEMCMP := 16#FF;
IF pBuf1 <> 0 AND pBuf2 <> 0 AND n > 0 THEN MEMCMP := SysMemCmp(pBuf1, pBuf2, n); END_IF
END_FUNCTION

// Copies udiCount bytes. The areas may overlap. Gives pDest, or 0 for a null pointer.
FUNCTION SysMemMove : POINTER TO BYTE
VAR_INPUT
    pDest : POINTER TO BYTE;  // where to copy to
    pSrc : POINTER TO BYTE;   // where to copy from
    udiCount : __XWORD;       // how many bytes to copy
END_VAR
MEMMOVE(pDest, pSrc, udiCount);
IF pSrc <> 0 THEN SysMemMove := pDest; END_IF
END_FUNCTION

// Copies udiCount bytes. The areas may overlap. Gives pDest, or 0 for a null pointer.
FUNCTION SysMemCpy : POINTER TO BYTE
VAR_INPUT
    pDest : POINTER TO BYTE;  // where to copy to
    pSrc : POINTER TO BYTE;   // where to copy from
    udiCount : __XWORD;       // how many bytes to copy
END_VAR
SysMemCpy := SysMemMove(pDest, pSrc, udiCount);
END_FUNCTION

// Fills udiCount bytes with the low byte of udiValue, and gives pDest.
FUNCTION SysMemSet : POINTER TO BYTE
VAR_INPUT
    pDest : POINTER TO BYTE;  // the start of the area to fill
    udiValue : UDINT;         // the value for each byte; only its low byte counts
    udiCount : __XWORD;       // how many bytes to fill
END_VAR
MEMSET(pDest, TO_USINT(udiValue), udiCount);
SysMemSet := pDest;
END_FUNCTION

// Compares two areas. Gives 0 if they are equal, -1 if the first byte that differs is less in the first area, and 1 if
// it is greater.
FUNCTION SysMemCmp : DINT
VAR_INPUT
    pBuffer1 : POINTER TO BYTE;  // the start of the first area
    pBuffer2 : POINTER TO BYTE;  // the start of the second area
    udiCount : __XWORD;          // how many bytes to compare
END_VAR
VAR at : UDINT; END_VAR
at := __FirstDifference(pBuffer1, pBuffer2, udiCount);
IF at > 0 THEN SysMemCmp := SEL(pBuffer1[at - 1] > pBuffer2[at - 1], -1, 1); END_IF
END_FUNCTION

// Copies bytes. Unlike all the other copies, this takes the source first. FALSE for a null pointer.
FUNCTION MEM__MemMove : BOOL
VAR_INPUT
    pSource : POINTER TO BYTE;       // where to copy from
    pDestination : POINTER TO BYTE;  // where to copy to
    uiNumberOfBytes : UINT;          // how many bytes to copy
END_VAR
MEM__MemMove := SysMemMove(pDestination, pSource, uiNumberOfBytes) <> 0;
END_FUNCTION

// Fills an area with one value. Takes the length before the value. FALSE for a null pointer.
FUNCTION MemFill : BOOL
VAR_INPUT
    pMemoryBlock : POINTER TO BYTE;  // the start of the area to fill
    uiLength : UINT;                 // how many bytes to fill
    byFillValue : BYTE;              // the value for each byte
END_VAR
MemFill := SysMemSet(pMemoryBlock, byFillValue, uiLength) <> 0;
END_FUNCTION

// The position, from 1, of the first byte that differs between two areas, or 0 if they are equal.
FUNCTION Compare : UINT
VAR_INPUT
    pMemoryBlockA : POINTER TO BYTE;  // the start of the first area
    pMemoryBlockB : POINTER TO BYTE;  // the start of the second area
    uiNumberOfBytes : UINT;           // how many bytes to compare
END_VAR
Compare := TO_UINT(__FirstDifference(pMemoryBlockA, pMemoryBlockB, uiNumberOfBytes));
END_FUNCTION

// Copies dwSize bytes. The areas may overlap. Does nothing for a null pointer.
FUNCTION MemUtils__MemCpy
VAR_INPUT
    pbyDest : POINTER TO BYTE;    // where to copy to
    pbySource : POINTER TO BYTE;  // where to copy from
    dwSize : DWORD;               // how many bytes to copy
END_VAR
MEMMOVE(pbyDest, pbySource, dwSize);
END_FUNCTION

// Fills dwSize bytes with one value. Does nothing for a null pointer.
FUNCTION MemUtils__MemSet
VAR_INPUT
    pbyBuffer : POINTER TO BYTE;  // the start of the area to fill
    byValue : BYTE;               // the value for each byte
    dwSize : DWORD;               // how many bytes to fill
END_VAR
MEMSET(pbyBuffer, byValue, dwSize);
END_FUNCTION

// TRUE if the areas are equal.
FUNCTION MemUtils__MemCmp : BOOL
VAR_INPUT
    pbyMem1 : POINTER TO BYTE;  // the start of the first area
    pbyMem2 : POINTER TO BYTE;  // the start of the second area
    dwSize : DWORD;             // how many bytes to compare
END_VAR
MemUtils__MemCmp := __FirstDifference(pbyMem1, pbyMem2, dwSize) = 0;
END_FUNCTION

// The position, from 1, of the first of `size` bytes that differs, or 0.
FUNCTION __FirstDifference : UDINT
VAR_INPUT one, other : POINTER TO BYTE; size : UDINT; END_VAR
VAR at : UDINT; END_VAR
WHILE at < size AND_THEN one[at] = other[at] DO at := at + 1; END_WHILE
IF at < size THEN __FirstDifference := at + 1; END_IF
END_FUNCTION
