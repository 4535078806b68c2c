// The buffers of the analog inputs that hand over every sample. The runtime writes them, so their layout is fixed.

{attribute 'qualified_only'}
VAR_GLOBAL CONSTANT
    MAX_SAMPLES_NUM : INT := 100;  // the most samples that one buffer holds
END_VAR

// The samples of 10 ms, as converter codes.
TYPE TFcmChannelData :
STRUCT
    TimeStamp : ULINT;                   // the start of the 10 ms, in nanoseconds
    samplesCount : UINT;                 // how many samples there are, 10 to 100
    samplesData : ARRAY[0..99] OF UINT;  // the converter codes, from index 0
    usiChannel : USINT;                  // the input, from 0
END_STRUCT
END_TYPE

// The samples of 10 ms, as converter codes, in the form in which a handler gets them.
TYPE FcmData :
STRUCT
    uliTs : ULINT;                      // the start of the 10 ms, in nanoseconds
    uiSamplesCount : UINT;              // how many samples there are, 10 to 100
    auiSamples : ARRAY[0..99] OF UINT;  // the converter codes, from index 0
    usiChannel : USINT;                 // the input, from 0
END_STRUCT
END_TYPE

// A block that gets the buffers of sampling analog inputs. Pass it to RegisterAiEventsHandler.
INTERFACE IAiEventsHandler
// Called for each buffer that a channel has filled.
METHOD callbackFcmData
VAR_INPUT
    pNode : POINTER TO DeviceNode;  // the module that has the channel
    data : FcmData;                 // the buffer
END_VAR
END_METHOD
END_INTERFACE

// The last 100 buffers of one channel, in a ring.
FUNCTION_BLOCK FcmDataQueue
VAR
    Buffers : ARRAY[0..99] OF TFcmChannelData;
    Written, Taken : ULINT;
END_VAR

// Whether there is no buffer to take.
PROPERTY IsEmpty : BOOL
GET IsEmpty := Taken = Written; END_GET
END_PROPERTY

// Whether a buffer has been lost since the last was taken.
PROPERTY IsOverflowed : BOOL
GET IsOverflowed := Written - Taken > 100; END_GET
END_PROPERTY

// Takes the oldest buffer. Gives FALSE if there is none.
METHOD Get : BOOL
VAR_IN_OUT
    data : TFcmChannelData;  // receives the buffer; unchanged if there is none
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
