      * A GO TO out of a PERFORM, a million times, keeps no stack.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ESCAPE-LOOP.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  N                     PIC 9(8) VALUE 0.
       PROCEDURE DIVISION.
       AGAIN.
           ADD 1 TO N
           PERFORM CHECK-COUNT
           DISPLAY N
           STOP RUN.
       CHECK-COUNT.
           IF N < 1000000 GO TO AGAIN.
