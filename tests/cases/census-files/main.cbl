*> Each file organisation, and the clauses that real programs add.
identification division.
program-id. file-kinds.
environment division.
input-output section.
file-control.
    select lines-file assign to "lines.txt" organization line sequential file status is outcome.
    select print-file assign to "print.txt".
    select varied-file assign to "varied.dat".
    select slot-file assign to "slots.dat" organization relative access dynamic relative key slot.
    select stock-file assign to "stock.dat" organization indexed access dynamic
        record key stock-code alternate record key stock-bin with duplicates
        lock mode is manual sharing with all other file status outcome.
    select absent-file assign to "absent.dat" file status outcome.
    select work-file assign to "work.tmp".
    select report-file assign to "report.txt" organization line sequential.
data division.
file section.
fd lines-file is external.
01 text-line pic x(8).
fd print-file recording mode is f block contains 0 records.
01 print-line pic x(6).
fd varied-file recording mode v record varying from 1 to 8 depending on varied-size.
01 varied-record pic x(8).
fd slot-file.
01 slot-record pic x(4).
fd stock-file.
01 stock-record.
   05 stock-code pic 99.
   05 stock-bin pic x.
fd absent-file.
01 absent-record pic x.
sd work-file.
01 work-record pic x(8).
fd report-file report is listing.
working-storage section.
01 outcome pic xx.
01 slot pic 9.
01 varied-size pic 9.
01 amount pic 9 value 4.
report section.
rd listing control is final.
01 amount-line type detail line plus 1.
   05 column 2 pic 9 source amount.
01 type control footing final line plus 1.
   05 column 1 pic 99 sum amount.
procedure division.
declaratives.
trouble section.
    use after standard error procedure on absent-file.
    display "declarative " outcome.
end declaratives.
main section.
    open input absent-file
    open output lines-file print-file varied-file slot-file stock-file report-file
    write text-line from "pear" write text-line from "apple"
    write print-line from "title" after advancing page
    write print-line from "body" after advancing 2 lines
    move 3 to varied-size write varied-record from "abcdefgh"
    move 5 to slot write slot-record from "five"
    write stock-record from "10B" write stock-record from "20A" write stock-record from "30B"
    display "duplicate alternate key " outcome
    initiate listing generate amount-line generate amount-line terminate listing
    close lines-file print-file varied-file slot-file stock-file report-file
    open input varied-file slot-file i-o stock-file
    move 0 to varied-size read varied-file
    display "variable " varied-size " " varied-record(1:varied-size)
    move 0 to slot read slot-file next
    display "relative " slot " " slot-record
    move "A" to stock-bin read stock-file with lock key is stock-bin
    display "alternate " stock-record
    unlock stock-file
    move 99 to stock-code start stock-file key < stock-code
    perform until outcome(1:1) not = "0"
        read stock-file previous not at end display "previous " stock-record end-read
    end-perform
    close varied-file slot-file stock-file
    sort work-file ascending key work-record using lines-file output procedure show-sorted
    stop run.
show-sorted section.
    perform forever
        return work-file at end exit perform end-return
        display "sorted " work-record
    end-perform.
