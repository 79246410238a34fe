*> STRING, UNSTRING, INSPECT and TRANSFORM, with operands that share a record.
identification division.
program-id. verbs.
data division.
working-storage section.
01 work.
    05 line-out pic x(20).
    05 halves redefines line-out.
        10 half pic x(10) occurs 2.
    05 place pic 99.
    05 mark pic x value ",".
    05 words-out.
        10 word pic x(5) occurs 3.
01 padded pic x(6) justified right.
01 digits-in pic 9(3).
01 found pic xx.
01 counts.
    05 c1 pic 99.
    05 c2 pic 99.
    05 c3 pic 99.
01 balance pic s9(4) value -1020.
01 keys-in pic x(3) value "abc".
procedure division.
    move all "." to line-out
    move 3 to place
    string "ab cd" delimited by space mark place delimited by size
        function trim ("  xyz ") "12,3" delimited by mark
        into line-out with pointer place
    display line-out " " place
    string half (1) "0123456789" delimited by size into half (2)
        on overflow display "overflow " line-out
        not on overflow display "fits"
    end-string
    move 0 to place
    string "a" delimited by size into line-out pointer place
        on overflow display "outside " place
    end-string

    move "one,,two   42;;rest" to line-out
    initialize counts
    move 1 to place
    unstring line-out delimited by mark or all space or ";;"
        into word (1) word (2) count c1 padded delimiter found
            digits-in count c2
        with pointer place tallying c3
        on overflow display "more"
    end-unstring
    display words-out "|" padded "|" found "|" digits-in " " counts " " place
    unstring function upper-case (line-out) into word (3) padded found
    display words-out "|" padded "|" found
    unstring half (1) delimited by "," into half (2) (2:3) word (1)
    display line-out "|" words-out

    move "00aab0(a,b)0  " to line-out
    initialize counts
    inspect line-out tallying c1 for all "a" "b"
    inspect line-out tallying c2 for leading zero c3 for all "a" after "("
    display counts
    inspect line-out tallying c1 for characters before ")"
    inspect line-out tallying c2 for trailing space
    inspect function reverse (line-out) tallying c3 for leading space
    display counts
    inspect line-out replacing leading "0" by "*" first "ab" by "XY"
        all "0" by space after ")"
    display line-out
    inspect line-out replacing all "a" by "b" "b" by "a"
    inspect line-out replacing characters by "-" after "(" before ")"
    inspect line-out replacing trailing space by mark
    display line-out
    inspect line-out converting keys-in to "123" before "("
    inspect line-out (1:2) converting "*" to quote
    transform line-out from "XY" to "xy"
    display line-out
    inspect balance tallying c1 for all "0" replacing all "0" by "7"
    display balance " " c1
    stop run.
