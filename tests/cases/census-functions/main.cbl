*> The intrinsic functions that real programs use.
identification division.
program-id. functions.
data division.
working-storage section.
01 padded pic x(12) value "  Mixed Up".
01 stamp pic x(21).
01 shown pic -(7)9.9(6).
01 chance pic 9v9(9).
01 packed-item pic s9(7) comp-3.
01 n pic 9(4) value 17.
procedure division.
    display "upper-case " function upper-case(padded) "|"
    display "lower-case " function lower-case(padded) "|"
    display "trim " function trim(padded) "|" function trim(padded leading) "|" function trim(padded trailing) "|"
    display "current-date " function current-date(1:14)
    move function when-compiled to stamp
    if stamp(1:14) is numeric display "when-compiled is a time" end-if
    display "length " function length(padded) " " function length(function trim(padded))
    display "byte-length " function byte-length(packed-item)
    display "stored-char-length " function stored-char-length(padded)
    compute chance = function random(7)
    compute chance = function random
    if chance < 1 display "random is below 1" end-if
    move function numval(" -12.5 ") to shown display "numval " shown
    move function numval-c("-$1,234.50") to shown display "numval-c " shown
    display "test-numval " function test-numval("12.5") " " function test-numval("1x")
    display "concatenate " function concatenate(n "-" padded) "|" function concat("a" "b")
    display "substitute " function substitute(padded "Up" "Down" "i" "ee") "|"
    display "substitute-case " function substitute-case(padded "MIXED" "x") "|"
    display "reverse " function reverse(padded) "|"
    display "ord " function ord("A") " char " function char(67)
    display "integer-of-date " function integer-of-date(20240229)
    display "date-of-integer " function date-of-integer(154557)
    display "day-of-integer " function day-of-integer(154557)
    display "mod " function mod(n 5) " " function mod(-17 5)
    display "rem " function rem(-17 5)
    display "abs " function abs(-4.5)
    display "min " function min(n 3 9) " max " function max(n 3 9)
    display "sum " function sum(n 3 0.5)
    display "integer " function integer(-1.5)
    compute shown rounded = function sqrt(2) display "sqrt " shown
    compute shown rounded = function sin(1) display "sin " shown
    stop run.
