*> Whole tables as arguments: one dimension, two, a varying length and text.
identification division.
program-id. table-all.
data division.
working-storage section.
01 grid value "010203040506".
    05 grid-row occurs 2.
        10 cell pic 99 occurs 3.
01 used pic 9 value 3.
01 scores.
    05 score pic s9v9 comp-3 occurs 0 to 5 depending on used.
01 names value "BOBADACY ".
    05 first-name pic xxx occurs 3.
01 answer pic -zz9.99.
procedure division.
    move 1.5 to score (1)
    move -2 to score (2)
    move 9.9 to score (3)
    compute answer = function sum (cell (all all))
    display answer
    compute answer = function mean (cell (2 all))
    display answer
    compute answer = function ord-max (1 cell (all 3) 5 score (all))
    display answer
    move 2 to used
    compute answer = function range (score (all))
    display answer
    compute cell (1 1) = function median (cell (all all) 100)
    display grid " " function min (score (all))
    display function max (first-name (all)) function concatenate (first-name (all) (1:1))
    move 0 to used
    compute answer = function max (score (all))
    display answer
    stop run.
