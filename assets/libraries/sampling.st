// The buffers of the analog inputs that hand over every sample. The runtime writes them, so their layout is fixed.

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
    MAX_SAMPLES_NUM : INT := 100;
END_VAR

// The samples of 10 ms, as converter codes.
TYPE TFcmChannelData :
STRUCT
    TimeStamp : ULINT;  // of its start, in nanoseconds
    samplesCount : UINT;
    samplesData : ARRAY[0..99] OF UINT;
    usiChannel : USINT;  // from 0
END_STRUCT
END_TYPE

// The same, as a handler gets it.
TYPE FcmData :
STRUCT
    uliTs : ULINT;
    uiSamplesCount : UINT;
    auiSamples : ARRAY[0..99] OF UINT;
    usiChannel : USINT;
END_STRUCT
END_TYPE

INTERFACE IAiEventsHandler
METHOD callbackFcmData
VAR_INPUT
    pNode : POINTER TO DeviceNode;
    data : FcmData;
END_VAR
END_METHOD
END_INTERFACE

// The last 100 buffers of one channel, in a ring.
FUNCTION_BLOCK FcmDataQueue
VAR
    Buffers : ARRAY[0..99] OF TFcmChannelData;
    Written, Taken : ULINT;
END_VAR

PROPERTY IsEmpty : BOOL
GET IsEmpty := Taken = Written; END_GET
END_PROPERTY

// Whether a buffer has been lost since the last was taken.
PROPERTY IsOverflowed : BOOL
GET IsOverflowed := Written - Taken > 100; END_GET
END_PROPERTY

// Takes the oldest buffer, if there is one.
METHOD Get : BOOL
VAR_IN_OUT
    data : TFcmChannelData;
END_VAR
IF IsOverflowed THEN
    Taken := Written - 100;
END_IF
Get := NOT IsEmpty;
IF Get THEN
    data := Buffers[ULINT_TO_INT(Taken MOD 100)];
    Taken := Taken + 1;
END_IF
END_METHOD
END_FUNCTION_BLOCK
