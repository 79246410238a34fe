*> Subprograms and user-defined functions.
identification division.
function-id. twice.
data division.
linkage section.
01 given pic 9(3).
01 result pic 9(4).
procedure division using given returning result.
    compute result = given * 2
    goback.
end function twice.

identification division.
program-id. calls.
environment division.
configuration section.
repository. function twice.
data division.
working-storage section.
01 shared-count pic 9 external.
01 family-name pic x(5) global value "Smith".
01 callee pic x(10) value "counter".
01 n pic 9(3) value 21.
01 amount binary-long value 5.
01 answer binary-long.
01 depth pic 9 value 3.
procedure division.
    display "function " twice(n) " " function twice(n)
    call "child"
    move 0 to shared-count
    call callee
    call callee
    cancel callee
    call callee
    call "counter-report"
    display "external " shared-count
    call "square" using by value amount returning answer
    display "returning " answer " " amount
    call "choices" using n omitted
    call "choices" using n n
    call "measure" using family-name
    call "measure" using by content "a longer text"
    call "countdown" using depth
    move "absent" to callee
    call callee on exception display "no such program" end-display not on exception display "found" end-call
    stop run returning 4.

identification division.
program-id. child.
procedure division.
    display "global " family-name.
end program child.
end program calls.

identification division.
program-id. counter.
data division.
working-storage section.
01 shared-count pic 9 external.
01 calls-made pic 9 value 0.
local-storage section.
01 fresh pic 9 value 0.
procedure division.
    add 1 to calls-made fresh shared-count
    display "calls-made " calls-made " fresh " fresh
    goback.
    entry "counter-report".
    display "entry sees " calls-made
    goback.
end program counter.

identification division.
program-id. square.
data division.
working-storage section.
01 product binary-long.
linkage section.
01 side binary-long.
procedure division using by value side.
    compute product = side * side
    move 0 to side
    goback returning product.
end program square.

identification division.
program-id. choices.
data division.
linkage section.
01 needed pic 9(3).
01 extra pic 9(3).
procedure division using needed optional extra.
    if extra is omitted display "omitted" else display "given " extra end-if
    goback.
end program choices.

identification division.
program-id. measure.
data division.
linkage section.
01 any-text pic x any length.
procedure division using any-text.
    display "any length " function length(any-text) " " any-text
    goback.
end program measure.

identification division.
program-id. countdown recursive.
data division.
local-storage section.
01 below pic 9.
linkage section.
01 level-now pic 9.
procedure division using level-now.
    if level-now > 0
        subtract 1 from level-now giving below
        call "countdown" using below
    end-if
    display "recursive " level-now
    goback.
end program countdown.
