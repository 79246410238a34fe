*> Each form of ACCEPT that needs no screen, and the environment.
identification division.
program-id. accept-forms.
data division.
working-storage section.
01 answer pic x(20).
01 number-typed pic 9(3).
01 clock pic 9(8).
procedure division.
    accept answer end-accept display "keyboard " answer "|"
    accept number-typed from console display "console " number-typed
    accept answer from sysin display "sysin " answer "|"
    accept clock from time display "time " clock(1:6)
    accept answer from date display "date " answer "|"
    accept answer from date yyyymmdd display "date yyyymmdd " answer "|"
    accept answer from day display "day " answer "|"
    accept answer from day yyyyddd display "day yyyyddd " answer "|"
    accept answer from day-of-week display "day-of-week " answer "|"
    accept answer from command-line display "command-line " answer "|"
    accept number-typed from argument-number display "argument-number " number-typed
    accept answer from argument-value display "argument-value " answer "|"
    display 2 upon argument-number
    accept answer from argument-value display "chosen argument " answer "|"
    accept answer from argument-value on exception display "no more arguments" end-accept
    accept answer from environment "REGION" display "environment " answer "|"
    accept answer from environment "NOT_SET_ANYWHERE" on exception display "not set" end-accept
    set environment "REGION" to "south"
    display "REGION" upon environment-name
    accept answer from environment-value display "environment-value " answer "|"
    display "east" upon environment-value
    accept answer from environment "REGION" display "displayed upon " answer "|"
    accept answer from user name display "user " answer "|"
    stop run.
