// What the objects of the device tree are made of. The runtime writes the events, so their layout is fixed.

// Every module, crate and bus extends this.
FUNCTION_BLOCK DeviceNode
VAR_INPUT
    Name : STRING;
END_VAR
END_FUNCTION_BLOCK

// A change of a discrete input.
TYPE DigitalEvent :
STRUCT
    uliTS : ULINT;       // nanoseconds
    usiChannel : USINT;  // from 0
    xValue : BOOL;
END_STRUCT
END_TYPE

// The last changes of one discrete input, the oldest first.
FUNCTION_BLOCK DigitalEventArchive
VAR_OUTPUT
    Count : INT;
    E : ARRAY[0..9] OF DigitalEvent;
END_VAR

METHOD Clear
Count := 0;
END_METHOD
END_FUNCTION_BLOCK

INTERFACE IDiEventsHandler
METHOD callbackDigitalEvent
VAR_INPUT
    pNode : POINTER TO DeviceNode;
    event : DigitalEvent;
END_VAR
END_METHOD
END_INTERFACE

// A flow meter's count at the moment when a detector switched.
TYPE SiknEvent :
STRUCT
    uliTs : ULINT;      // nanoseconds
    udiCount : UDINT;
    udiT : UDINT;       // the period of the pulses, in microseconds
    udiTau : UDINT;     // the time since the last pulse, in microseconds
    byFreqChan : BYTE;  // from 1
    byDiChan : BYTE;    // from 1
END_STRUCT
END_TYPE

INTERFACE IDaEventsHandler
METHOD callbackSiknEvent
VAR_INPUT
    pNode : POINTER TO DeviceNode;
    event : SiknEvent;
END_VAR
END_METHOD
END_INTERFACE

// Who is told of the events of a bus's modules: one handler for each kind.
FUNCTION_BLOCK RegulBusEvents
VAR_INPUT
    LostEvents : UDINT;  // how many found the queue full
END_VAR
VAR_OUTPUT
    DiHandler : IDiEventsHandler;
    AiHandler : IAiEventsHandler;
    DaHandler : IDaEventsHandler;
END_VAR

METHOD RegisterDiEventsHandler
VAR_INPUT
    handler : IDiEventsHandler;
END_VAR
DiHandler := handler;
END_METHOD

METHOD RegisterAiEventsHandler
VAR_INPUT
    handler : IAiEventsHandler;
END_VAR
AiHandler := handler;
END_METHOD

METHOD RegisterDaEventsHandler
VAR_INPUT
    handler : IDaEventsHandler;
END_VAR
DaHandler := handler;
END_METHOD
END_FUNCTION_BLOCK
