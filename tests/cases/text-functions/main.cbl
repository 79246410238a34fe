*> Each intrinsic function, as DISPLAY shows it and as MOVE stores it.
identification division.
program-id. functions.
data division.
working-storage section.
01 n pic s9(3)v99 value -12.5.
01 p pic s9(5) comp-3 value 42.
01 b pic s9(4) comp value -7.
01 u pic 99 value 3.
01 t pic x(6) value " ab".
01 x pic x(12).
01 c-string pic x(8) value z"hello".
01 address-in usage pointer.
procedure division.
    set address-in to address of c-string
    display "abs [" function abs (n) "]"
    display "abs [" function abs (b) "]"
    display "abs [" function abs (n * 2) "]"
    display "mod [" function mod (n 5) "]"
    display "mod [" function mod (-17 5) "]"
    display "rem [" function rem (n 5) "]"
    display "integer [" function integer (n) "]"
    display "integer-part [" function integer-part (n) "]"
    display "fraction-part [" function fraction-part (n) "]"
    display "sign [" function sign (n) "]"
    display "max [" function max (n p b) "]"
    display "max [" function max (1 20 3) "]"
    display "min [" function min (n p) "]"
    display "min [" function min (u 7) "]"
    display "max [" function max (t "zz") "]"
    display "min [" function min ("b" "a") "]"
    display "ord [" function ord ("a") "]"
    display "char [" function char (66) "]"
    display "ord-max [" function ord-max (1 5 2) "]"
    display "ord-min [" function ord-min (t "a") "]"
    display "length [" function length (t) "]"
    display "length [" function length (function trim (t)) "]"
    display "stored-char-length [" function stored-char-length (t) "]"
    display "sum [" function sum (n p) "]"
    display "mean [" function mean (1 2 4) "]"
    display "median [" function median (1 2) "]"
    display "midrange [" function midrange (1 2) "]"
    display "range [" function range (n p) "]"
    display "variance [" function variance (1 5) "]"
    display "standard-deviation [" function standard-deviation (1 5) "]"
    display "sqrt [" function sqrt (2) "]"
    display "sin [" function sin (1) "]"
    display "cos [" function cos (1) "]"
    display "tan [" function tan (1) "]"
    display "asin [" function asin (0.5) "]"
    display "acos [" function acos (0.5) "]"
    display "atan [" function atan (1) "]"
    display "log [" function log (2) "]"
    display "log10 [" function log10 (1000) "]"
    display "exp [" function exp (1) "]"
    display "exp10 [" function exp10 (-2) "]"
    display "pi [" function pi "]"
    display "factorial [" function factorial (20) "]"
    display "annuity [" function annuity (0.05 10) "]"
    display "present-value [" function present-value (0.1 100 200) "]"
    display "numval [" function numval (" -12.50") "]"
    display "numval [" function numval ("1a") "]"
    display "numval-c [" function numval-c ("- $1,234.50") "]"
    display "numval-f [" function numval-f ("1.5E+3") "]"
    display "test-numval [" function test-numval ("1 2") "]"
    display "test-numval-c [" function test-numval-c ("1$") "]"
    display "test-numval-f [" function test-numval-f ("1E+") "]"
    display "integer-of-date [" function integer-of-date (20240229) "]"
    display "date-of-integer [" function date-of-integer (154557) "]"
    display "day-of-integer [" function day-of-integer (154557) "]"
    display "integer-of-day [" function integer-of-day (2024060) "]"
    display "test-date-yyyymmdd [" function test-date-yyyymmdd (20230229) "]"
    display "test-day-yyyyddd [" function test-day-yyyyddd (2023366) "]"
    display "year-to-yyyy [" function year-to-yyyy (50 20 2000) "]"
    display "date-to-yyyymmdd [" function date-to-yyyymmdd (851003 20 2000) "]"
    display "day-to-yyyyddd [" function day-to-yyyyddd (85123 20 2000) "]"
    display "combined-datetime [" function combined-datetime (143951 18867.812479) "]"
    display "current-date [" function current-date (1:14) "]"
    display "trim [" function trim (t) "]"
    display "trim [" function trim (t leading) "]"
    display "trim [" function trim (t trailing) "]"
    display "upper-case [" function upper-case (t) "]"
    display "lower-case [" function lower-case ("AB") "]"
    display "reverse [" function reverse (t) (4:2) "]"
    display "concatenate [" function concatenate (t u "x" 12) "]"
    display "substitute [" function substitute ("aXbxc" "x" "--" "b" t) "]"
    display "substitute-case [" function substitute-case ("aXbxc" "x" "--") "]"
    display "locale-date [" function locale-date (20240229) "]"
    display "locale-time [" function locale-time (134501) "]"
    display "module-id [" function module-id "]"
    display "formatted-current-date [" function formatted-current-date ("YYYY-MM-DDThh:mm:ss") "]"
    display "formatted-date [" function formatted-date ("YYYY-Www-D" 154557) "]"
    display "formatted-time [" function formatted-time ("hhmmssZ" 3661 -300) "]"
    display "formatted-datetime [" function formatted-datetime ("YYYYMMDDThhmmss" 154557 3661) "]"
    display "test-formatted-datetime [" function test-formatted-datetime ("YYYYMMDD" "20231329") "]"
    display "integer-of-formatted-date [" function integer-of-formatted-date ("YYYY-MM-DD" "2024-02-29") "]"
    display "seconds-from-formatted-time [" function seconds-from-formatted-time ("hh:mm:ss" "01:01:01") "]"
    compute p = function highest-algebraic (n) - function lowest-algebraic (b)
    display p
    move 42 to p
    display "content-of [" function content-of (address-in) "]"
    display "content-length [" function content-length (address-in) "]"
    display "random [" function random (42) "]"
    display "random [" function random "]"
    move function mod (17 5) to x
    display x
    move function max (n p) to x
    display x
    move function abs (n) to x
    display x
    move function date-of-integer (1) to x
    display x
    compute n rounded = function numval (x (1:3)) / 7 + function mod (p * p 100)
    compute p = function max (p + 1 function integer (n / 2) 3) * function ord (t)
    display n " " p
    move function upper-case (t) to t
    move function trim (t) to t
    if function reverse (t) = "    BA" and function sqrt (p) > 1
        display t
    end-if
    stop run.
