*> CURRENCY SIGN and DECIMAL-POINT IS COMMA, in pictures and in NUMVAL.
identification division.
program-id. currency-sign.
environment division.
configuration section.
special-names.
    currency sign is "W"
    decimal-point is comma.
data division.
working-storage section.
01 price pic WW.WW9,99-.
01 back pic s9(5)v99.
procedure division.
    move -1234,5 to price
    move price to back
    display price " " back
    compute back = function numval ("12,5") + function numval-c ("W1.000,25")
    display back
    stop run.
