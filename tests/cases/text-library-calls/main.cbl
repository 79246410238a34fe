*> The routines that know about calls: C$PARAMSIZE and CBL_EXIT_PROC.
identification division.
program-id. caller.
data division.
working-storage section.
01 install pic x comp-x value 0.
01 handler.
    05 handler-address usage procedure-pointer.
    05 handler-priority pic x comp-x value 0.
01 long-text pic x(30).
01 state pic x(7) value "early".
procedure division.
    set handler-address to entry "farewell"
    call "CBL_EXIT_PROC" using install handler
    set handler-address to entry "last-words"
    call "CBL_EXIT_PROC" using install handler
    call "measure" using long-text state (2:3)
    move "late" to state
    stop run.
entry "last-words".
    display "state " state
    goback.
end program caller.

identification division.
program-id. measure.
data division.
working-storage section.
01 measured pic 99.
linkage section.
01 first-item pic x.
01 second-item pic x.
procedure division using first-item second-item.
    call "C$PARAMSIZE" using 1 returning measured
    display measured
    call "C$PARAMSIZE" using 2 returning measured
    display measured
    goback.
end program measure.

identification division.
program-id. farewell.
procedure division.
    display "farewell"
    goback.
end program farewell.
