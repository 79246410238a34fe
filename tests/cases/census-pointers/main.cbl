*> Pointers, based items and allocated storage.
identification division.
program-id. pointers.
data division.
working-storage section.
01 text-area pic x(10) value "abcdefghij".
01 here usage pointer.
01 head pointer value null.
01 block-address pointer.
01 routine program-pointer.
01 other-routine procedure-pointer.
01 i pic 9.
01 node based.
   05 node-value pic 9.
   05 node-next pointer.
linkage section.
01 window-on pic x(3).
procedure division.
    if address of window-on = null display "no address yet" end-if
    set here to address of text-area
    set here up by 4
    set address of window-on to here
    display "window " window-on
    move "XYZ" to window-on
    display "through it " text-area
    set here down by 4
    if here = address of text-area display "back at the start" end-if
    perform varying i from 1 by 1 until i > 3
        allocate node initialized
        move i to node-value
        set node-next to head
        set head to address of node
    end-perform
    perform until head = null
        set address of node to head
        display "node " node-value
        set head to node-next
        free node
    end-perform
    allocate 3 characters returning block-address
    set address of window-on to block-address
    move "new" to window-on
    call "show" using by value block-address
    free block-address
    if block-address = null display "freed" end-if
    set routine to entry "show"
    set other-routine to routine
    call other-routine using by value here
    goback.
end program pointers.

identification division.
program-id. show.
data division.
linkage section.
01 given pointer.
01 seen pic x(3).
procedure division using by value given.
    set address of seen to given
    display "shown " seen
    goback.
end program show.
