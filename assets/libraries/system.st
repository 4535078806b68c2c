// The types of __SYSTEM.

// An interface extends this so that __QUERYINTERFACE takes it. Ferrule takes any, so it is empty.
INTERFACE IQueryInterface
END_INTERFACE

TYPE
    // The address of data of any type.
    PVOID : POINTER TO BYTE;
    // A bit string as wide as a pointer.
    XWORD : __XWORD;
    // A signed integer as wide as a pointer.
    XINT : __XINT;
    // An unsigned integer as wide as a pointer.
    UXINT : __UXINT;

    // What an input of type ANY holds.
    AnyType : STRUCT
        TypeClass : TYPE_CLASS;    // the kind of the argument's type
        pValue : POINTER TO BYTE;  // the argument's address
        diSize : DINT;             // the argument's size, in bytes
    END_STRUCT;

    // The kinds of type, as an ANY input's TypeClass tells them.
    TYPE_CLASS : (
        TYPE_BOOL, TYPE_BIT, TYPE_BYTE, TYPE_WORD, TYPE_DWORD, TYPE_LWORD, TYPE_SINT, TYPE_INT, TYPE_DINT, TYPE_LINT,
        TYPE_USINT, TYPE_UINT, TYPE_UDINT, TYPE_ULINT, TYPE_REAL, TYPE_LREAL, TYPE_STRING, TYPE_WSTRING, TYPE_TIME,
        TYPE_DATE, TYPE_DATEANDTIME, TYPE_TIMEOFDAY, TYPE_POINTER, TYPE_REFERENCE, TYPE_SUBRANGE, TYPE_ENUM, TYPE_ARRAY,
        TYPE_PARAMS, TYPE_USERDEF, TYPE_NONE, TYPE_ANY, TYPE_ANYBIT, TYPE_ANYDATE, TYPE_ANYINT, TYPE_ANYNUM,
        TYPE_ANYREAL, TYPE_LAZY, TYPE_LTIME, TYPE_BITCONST, TYPE_UXINT, TYPE_XWORD, TYPE_XINT, TYPE_XSTRING,
        TYPE_VARLENARRAY, TYPE_ANYSTRING, TYPE_VECTOR, TYPE_LDATE, TYPE_LDATEANDTIME, TYPE_LTIMEOFDAY
    ) DWORD;
END_TYPE
