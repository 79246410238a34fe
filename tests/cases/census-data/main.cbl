*> Usages, layouts and arithmetic.
identification division.
program-id. data-kinds.
environment division.
configuration section.
object-computer. any-computer program collating sequence is digits-last.
special-names. alphabet digits-last is "A" thru "Z" "0" thru "9".
data division.
working-storage section.
01 usages.
   05 u-comp pic s9(4) comp value -1234.
   05 u-binary pic 9(9) binary value 123456789.
   05 u-comp-4 pic s9(3)v9 comp-4 value 12.5.
   05 u-packed pic s9(5)v99 comp-3 value -123.45.
   05 u-decimal pic 9(4) packed-decimal value 42.
   05 u-comp-5 pic 9(4) comp-5 value 9999.
   05 u-comp-6 pic 9(4) comp-6 value 1234.
   05 u-comp-x pic x(2) comp-x value 258.
   05 u-comp-n pic 9(4) comp-n value 513.
01 natives.
   05 n-char binary-char value -5.
   05 n-byte binary-char unsigned value 200.
   05 n-short binary-short value -300.
   05 n-long binary-long value 70000.
   05 n-double binary-double unsigned value 5000000000.
   05 n-int signed-int value -1.
01 floats.
   05 f-short comp-1 value 1.5.
   05 f-long comp-2 value -2.25.
   05 f-other float-long.
01 in-line.
   05 filler pic x.
   05 a-word pic s9(9) comp synchronized.
01 signs.
   05 s-front pic s99 sign leading separate value -7.
   05 s-back pic s99 sign trailing separate value 7.
01 stamp.
   05 stamp-year pic 9(4) value 1999.
   05 stamp-month pic 99 value 12.
   05 stamp-day pic 99 value 31.
66 month-and-day renames stamp-month thru stamp-day.
01 stamp-number redefines stamp pic 9(8).
01 other-stamp.
   05 stamp-day pic 99.
   05 filler pic x value "/".
   05 stamp-month pic 99.
01 list.
   05 list-size pic 9 value 5.
   05 list-item pic x occurs 1 to 5 depending on list-size.
01 bytes pic x(2).
01 shown pic -(5)9.999.
01 whole pic s9.
01 i pic 9 value 3.
procedure division.
    display "binary " u-comp " " u-binary " " u-comp-4
    display "packed " u-packed " " u-decimal " " u-comp-6
    add 1 to u-comp-5
    display "comp-5 " u-comp-5 " comp-x " u-comp-x " comp-n " u-comp-n
    display "sizes " length of usages " " length of natives " " length of floats " " length of in-line
    move usages(1:2) to bytes
    if bytes = x"FB2E" display "big-endian" end-if
    display "native " n-char " " n-byte " " n-short " " n-long " " n-double " " n-int
    compute f-other = f-short * f-long
    move f-other to shown
    display "float " shown " " f-short " " f-long
    display "signs " signs
    display "redefines " stamp-number " renames " month-and-day
    move corresponding stamp to other-stamp
    add corresponding stamp to other-stamp
    display "corresponding " other-stamp
    move "5abcde" to list
    move 2 to list-size
    display "depending " list " " function length(list)
    display "modified " stamp(i:2) " " stamp(i + 2:)
    compute whole rounded = 2.5 display "rounded " whole
    compute whole rounded mode nearest-even = 2.5 display "nearest-even " whole
    compute whole rounded mode away-from-zero = -2.1 display "away-from-zero " whole
    compute whole rounded mode nearest-toward-zero = 2.5 display "nearest-toward-zero " whole
    compute whole rounded mode toward-greater = -2.9 display "toward-greater " whole
    compute whole rounded mode toward-lesser = -2.1 display "toward-lesser " whole
    compute whole rounded mode truncation = 2.9 display "truncation " whole
    compute whole rounded mode prohibited = 3.5 on size error display "prohibited" end-compute
    move 2 to whole
    add 9 to whole on size error display "size error " whole not on size error display "fits" end-add
    move "9" to bytes
    if bytes > "Z" display "digits collate last" end-if
    stop run.
