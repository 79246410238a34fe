*> Every clause of a screen description, answered by scripted replies.
identification division.
program-id. screen-section.
environment division.
configuration section.
special-names.
    crt status is key-status
    cursor is cursor-place.
data division.
working-storage section.
01 key-status pic x(3).
01 cursor-place pic 9(4) value 0402.
01 start-line pic 9 value 6.
01 old-name pic x(8) value "before".
01 new-name pic x(8).
01 right-code pic x(6).
01 amount pic s9(3)v99 comp-3 value -1.5.
01 rate pic 9v99 value 1.25.
01 nothing-yet pic 99 value 0.
screen section.
01 whole-screen blank screen foreground-color 7 background-color 1
        usage display sign leading separate.
    05 value "first".
    05 value "second" column plus 2 reverse-video underline bell.
    05 line plus 1 value "wiped out".
    05 line 2 column 7 erase eol.
    05 line 3 value "gone too".
    05 line 3 column 3 blank line value "low" lowlight blink.
    05 entries auto required full.
        10 line 4 pic x(8) from old-name to new-name.
        10 column 12 pic x(6) justified right to right-code.
        10 column 20 pic s9(3)v99 using amount.
        10 column 28 pic 9v99 using rate.
    05 hidden secure.
        10 line 5 pic x(3) from "key".
    05 totals.
        10 line start-line column 3 pic z9 blank when zero from nothing-yet.
        10 column plus 1 pic xx/xx value "12/31" highlight.
01 note-screen.
    05 line 1 column 2 value "moved" erase eos.
procedure division.
    accept whole-screen
        on exception display "function key" at 0801
    end-accept
    display "[" new-name "][" right-code "] " amount " " rate at 0901
    display key-status (1:1) " " function ord (key-status (2:1)) " " cursor-place at 1001
    move 42 to nothing-yet
    display totals
    display note-screen at line 10 column 30
    stop run.
