*> WITH CONVERSION on ordinary lines.
identification division.
program-id. converting-numbers.
data division.
working-storage section.
01 amount pic s9(3)v9 comp.
01 items pic 9(4) value 7.
01 share pic v99 value 0.5.
procedure division.
    perform 3 times
        accept amount with conversion
            on exception display "no number"
        end-accept
        display "[" amount "][" items "][" share "]" with conversion
    end-perform
    stop run.
