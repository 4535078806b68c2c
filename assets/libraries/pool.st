// The 1 MiB pool of __NEW and __DELETE. It is a row of blocks, each a header cell and then its cells.

TYPE __Header : STRUCT
    // With the header. 0 stands for all the rest of the pool, so zeroed memory is an empty pool.
    cells : DINT;
    taken : DWORD;
END_STRUCT END_TYPE

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
    COUNT : DINT := 131072;  // the cells of the pool, of 8 bytes each
    // Unlike ordinary data, so that a wrong pointer seldom passes for a block.
    // The low bits tell an online change the type.
    TAKEN : DWORD := 16#B10C_7000;  // marks the header of a block that is in use
END_VAR
VAR_GLOBAL
    row : ARRAY[0..COUNT - 1] OF __Header;  // the cells
    firstFree : DINT;  // no block before this cell is free
    lock : DWORD;  // not 0 while a task is changing the pool
END_VAR

// Tasks share the pool. One that waits lets the others run, so that the holder can finish.
FUNCTION __LockPool
WHILE TEST_AND_SET(ADR(__Pool.lock)) <> 0 DO __PAUSE(); END_WHILE
END_FUNCTION

FUNCTION __CellsAt : DINT
VAR_INPUT at : DINT; END_VAR
__CellsAt := SEL(__Pool.row[at].cells <= 0, __Pool.row[at].cells, __Pool.COUNT - at);
END_FUNCTION

// Zeroed memory for `count` values of `size` bytes, or 0.
FUNCTION __Allocate : DWORD
VAR_INPUT count : LINT; size, kind : DWORD; END_VAR
VAR wanted, at, cells : DINT; END_VAR
IF count <= 0 OR count > 8 * __Pool.COUNT OR count * size >= 8 * __Pool.COUNT THEN RETURN; END_IF
wanted := TO_DINT(MAX(count * size, 1) + 7) / 8 + 1;
__LockPool();
at := __Pool.firstFree;
WHILE at < __Pool.COUNT DO
    cells := __CellsAt(at);
    IF __Pool.row[at].taken = 0 THEN
        WHILE at + cells < __Pool.COUNT AND_THEN __Pool.row[at + cells].taken = 0 DO
            cells := cells + __CellsAt(at + cells);
        END_WHILE
        __Pool.row[at].cells := MIN(cells, wanted);
        IF cells >= wanted THEN
            IF cells > wanted THEN __Pool.row[at + wanted] := (cells := cells - wanted, taken := 0); END_IF
            IF at = __Pool.firstFree THEN __Pool.firstFree := at + wanted; END_IF
            __Pool.row[at].taken := __Pool.TAKEN + kind;
            __Allocate := ADR(__Pool.row[at + 1]);
            __FILL(__Allocate, 0, TO_DWORD(8 * (wanted - 1)));
            EXIT;
        END_IF
    END_IF
    at := at + cells;
END_WHILE
__Pool.lock := 0;
END_FUNCTION

FUNCTION __IsAllocated : BOOL
VAR_INPUT address : DWORD; END_VAR
address := address - ADR(__Pool.row[1]);
__IsAllocated := address < 8 * __Pool.COUNT AND address MOD 8 = 0
    AND_THEN (__Pool.row[address / 8].taken AND 16#FFFF_F000) = __Pool.TAKEN;
END_FUNCTION

FUNCTION __Release
VAR_INPUT address : DWORD; END_VAR
VAR at : DINT; END_VAR
at := TO_DINT(address - ADR(__Pool.row[1])) / 8;
__LockPool();
__Pool.row[at].taken := 0;
__Pool.firstFree := MIN(__Pool.firstFree, at);
__Pool.lock := 0;
END_FUNCTION
