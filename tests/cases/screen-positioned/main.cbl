*> DISPLAY and ACCEPT at a position, mixed with ordinary ones.
identification division.
program-id. positioned.
data division.
working-storage section.
01 place pic 9(4) value 0305.
01 answer pic x(6) value "kept".
01 quantity pic s9(3) comp value 7.
01 price pic zz9.99.
01 last-key pic 9(4).
procedure division.
    display "before the screen"
    display all "=" at 0101 with size 12 reverse-video
    display "one" line 2 column 1 "two" line 2 column 9
    display "three" at place
    accept answer at 0401 with update
    accept quantity at 0501
    accept price line 6 column 1 with prompt character "." timeout 60
        on exception accept last-key from escape key
    end-accept
    display low-value at 0801
    display answer quantity price " " last-key " " cob-crt-status
    accept answer
    display function trim (answer) "!" upon crt
    accept omitted at 1201
    stop run.
