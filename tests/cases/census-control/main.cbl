*> Every way to pass control within a program.
identification division.
program-id. control-flow.
data division.
working-storage section.
01 i pic 99.
01 word pic x(8) value "banana".
procedure division.
main section.
begin.
    perform step-1 thru step-3
    perform leaving
    perform varying i from 1 by 1 until i > 9
        if i = 2 exit perform cycle end-if
        if i = 4 exit perform end-if
        display "turn " i
    end-perform
    perform forever
        add 1 to i
        if i > 5 exit perform end-if
    end-perform
    perform until exit
        add 10 to i
        if i > 30 exit perform end-if
    end-perform
    display "after loops " i
    if i > 0
        if i > 1 next sentence else display "not reached" end-if
        display "skipped"
    end-if
    display "skipped too".
    move 2 to i
    go to first-way second-way depending on i.
first-way.
    display "first way".
second-way.
    display "second way".
gate.
    go to first-time.
first-time.
    display "first time"
    alter gate to proceed to later
    go to gate.
later.
    transform word from "an" to "AN"
    display "transform " word
    exhibit named word i
    ready trace
    reset trace
    display "to standard error" upon syserr
    display "also there" upon stderr
    move 3 to return-code
    goback.
step-1.
    display "step 1"
    if i = 0 exit paragraph end-if
    display "not reached".
step-2.
    go to step-3.
skipped.
    display "not reached".
step-3.
    display "step 3".
leaving section.
    display "in section"
    if i = 0 exit section end-if.
rest-of-section.
    display "not reached".
