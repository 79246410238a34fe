*> The library routines: bytes, files, folders and the shell.
identification division.
program-id. routines.
data division.
working-storage section.
01 handle-in pic x(4).
01 access-mode pic x comp-x value 3.
01 unused pic x comp-x value 0.
01 start-at pic 9(18) comp-x value 0.
01 byte-count pic x(4) comp-x value 5.
01 flags pic x value x"00".
01 buffer pic x(8) value "hello".
01 details.
    05 file-size pic 9(18) comp-x.
    05 filler pic x(8).
01 outcome pic s9(9) comp-5.
procedure division.
    call "CBL_OPEN_FILE" using "nothing" access-mode 0 0 handle-in
    display return-code
    call "CBL_CREATE_DIR" using "folder"
    call "CBL_CHANGE_DIR" using "folder"
    call "CBL_CREATE_FILE" using "data" access-mode unused 0 handle-in
    call "CBL_WRITE_FILE" using handle-in start-at byte-count flags buffer
    move 3 to start-at
    move x"80" to flags
    call "CBL_READ_FILE" using handle-in start-at byte-count flags buffer
    call "CBL_CLOSE_FILE" using handle-in
    display buffer start-at return-code
    call "CBL_COPY_FILE" using "data" "copy"
    call "CBL_RENAME_FILE" using "copy" "moved"
    call "CBL_CHECK_FILE_EXIST" using "moved" details
    display file-size
    call "SYSTEM" using "ls; exit 3" returning outcome
    display outcome
    call "CBL_DELETE_FILE" using "data"
    call "C$DELETE" using "moved" 0
    call "CBL_DELETE_FILE" using "data"
    display return-code
    call "CBL_CHANGE_DIR" using ".."
    call "CBL_DELETE_DIR" using "folder"
    display return-code

    call "C$JUSTIFY" using buffer
    call "C$TOUPPER" using buffer by value 6
    display buffer
    call "C$JUSTIFY" using buffer "L"
    call "CBL_OR" using x"2020" buffer by value 2
    call "CBL_AND" using x"00" buffer (5:1) by value 1
    call "CBL_GC_PRINTABLE" using buffer
    display buffer
    call "C$SLEEP" using 0
    call "CBL_GC_NANOSLEEP" using 1000
    stop run.
