*> Each form of ASSIGN.
identification division.
program-id. assign-forms.
environment division.
input-output section.
file-control.
    select by-literal assign to "./literal.txt" line sequential.
    select by-dd-name assign to DDNAME line sequential.
    select by-item assign to item-path line sequential.
    select by-disk assign to disk "disk.txt" line sequential.
    select by-printer assign to printer "printer.txt" line sequential.
    select by-using assign using using-path line sequential.
    select by-dynamic assign to dynamic dynamic-path line sequential.
    select by-external assign to external EXTNAME line sequential.
    select keys-in assign to keyboard line sequential.
    select screen-out assign to display line sequential.
data division.
file section.
fd by-literal. 01 literal-line pic x(9).
fd by-dd-name. 01 dd-line pic x(9).
fd by-item. 01 item-line pic x(9).
fd by-disk. 01 disk-line pic x(9).
fd by-printer. 01 printer-line pic x(9).
fd by-using. 01 using-line pic x(9).
fd by-dynamic. 01 dynamic-line pic x(9).
fd by-external. 01 external-line pic x(9).
fd keys-in. 01 typed-line pic x(9).
fd screen-out. 01 shown-line pic x(9).
working-storage section.
01 item-path pic x(20).
01 using-path pic x(20) value "using.txt".
01 dynamic-path pic x(20) value "dynamic.txt".
procedure division.
    move "item.txt" to item-path
    open output by-literal by-dd-name by-item by-disk by-printer by-using by-dynamic by-external
    write literal-line from "literal"
    write dd-line from "dd name"
    write item-line from "item"
    write disk-line from "disk"
    write printer-line from "printer"
    write using-line from "using"
    write dynamic-line from "dynamic"
    write external-line from "external"
    close by-literal by-dd-name by-item by-disk by-printer by-using by-dynamic by-external
    display "before"
    open input keys-in output screen-out
    perform forever
        read keys-in at end exit perform end-read
        write shown-line from typed-line
    end-perform
    close keys-in screen-out
    display "after"
    stop run.
