// What the objects of the device tree are made of. The runtime writes the events, so their layout is fixed.

// Every module, crate and bus extends this.
FUNCTION_BLOCK DeviceNode
VAR_INPUT
    Name : STRING;  // its name in the device tree
END_VAR
END_FUNCTION_BLOCK

// A change of a discrete input.
TYPE DigitalEvent :
STRUCT
    uliTS : ULINT;       // when the change began, in nanoseconds; on a controller, since 1970 in UTC
    usiChannel : USINT;  // the input, from 0
    xValue : BOOL;       // the new value, after inversion
END_STRUCT
END_TYPE

// The last changes of one discrete input, the oldest first.
FUNCTION_BLOCK DigitalEventArchive
VAR_OUTPUT
    Count : INT;                      // how many changes E holds, 0 to 10
    E : ARRAY[0..9] OF DigitalEvent;  // the changes, from E[0] to E[Count - 1]
END_VAR

// Empties the archive, by setting Count to 0.
METHOD Clear
Count := 0;
END_METHOD
END_FUNCTION_BLOCK

// A block that is told of the changes of timestamped discrete inputs. Pass it to RegisterDiEventsHandler.
INTERFACE IDiEventsHandler
// Called for each change, at the start of a scan of the first task.
METHOD callbackDigitalEvent
VAR_INPUT
    pNode : POINTER TO DeviceNode;  // the module that has the input
    event : DigitalEvent;           // which input changed, to what, and when
END_VAR
END_METHOD
END_INTERFACE

// A flow meter's count at the moment when a detector switched.
TYPE SiknEvent :
STRUCT
    uliTs : ULINT;      // when the detector switched, in nanoseconds
    udiCount : UDINT;   // the count of pulses at that moment
    udiT : UDINT;       // the period of the pulses, in microseconds
    udiTau : UDINT;     // the time since the last pulse, in microseconds
    byFreqChan : BYTE;  // the counting channel, from 1
    byDiChan : BYTE;    // the detector's discrete input, from 1
END_STRUCT
END_TYPE

// A block that is told of the flow metering events of counter modules. Pass it to RegisterDaEventsHandler.
INTERFACE IDaEventsHandler
// Called with a channel's count when a detector has switched.
METHOD callbackSiknEvent
VAR_INPUT
    pNode : POINTER TO DeviceNode;  // the counter module
    event : SiknEvent;              // the count, and when it was noted
END_VAR
END_METHOD
END_INTERFACE

// Who is told of the events of a bus's modules: one handler for each kind.
FUNCTION_BLOCK RegulBusEvents
VAR_INPUT
    LostEvents : UDINT;  // how many events found the queue full
END_VAR
VAR_OUTPUT
    DiHandler : IDiEventsHandler;  // the handler for changes of discrete inputs
    AiHandler : IAiEventsHandler;  // the handler for buffers of samples
    DaHandler : IDaEventsHandler;  // the handler for flow metering events
END_VAR

// Sets the handler for changes of timestamped discrete inputs, in place of any earlier one.
METHOD RegisterDiEventsHandler
VAR_INPUT
    handler : IDiEventsHandler;  // the instance whose callbackDigitalEvent is to be called
END_VAR
DiHandler := handler;
END_METHOD

// Sets the handler for buffers of analog samples, in place of any earlier one.
METHOD RegisterAiEventsHandler
VAR_INPUT
    handler : IAiEventsHandler;  // the instance whose callbackFcmData is to be called
END_VAR
AiHandler := handler;
END_METHOD

// Sets the handler for flow metering events, in place of any earlier one.
METHOD RegisterDaEventsHandler
VAR_INPUT
    handler : IDaEventsHandler;  // the instance whose callbackSiknEvent is to be called
END_VAR
DaHandler := handler;
END_METHOD
END_FUNCTION_BLOCK
