// The variables through which a unit test and its runner talk.
{attribute 'qualified_only'}
VAR_GLOBAL
    selected : DINT;           // the index of the test to run
    checked : BOOL;            // whether the test has made an assertion
    done : BOOL;               // whether the test has called TEST_DONE
    expected : WSTRING(255);   // the value that a failed assertion wanted, as text
    actual : WSTRING(255);     // the value that it found, as text
    tolerance : WSTRING(255);  // the difference that it allowed, if any, as text
    message : WSTRING(255);    // its message, if any
    is_text : BOOL;            // whether the values are strings
    is_wide : BOOL;            // whether those strings are WSTRINGs
END_VAR
