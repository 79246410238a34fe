      * A library routine, and then a program, through one data item.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. CALLER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  ROUTINE-NAME          PIC X(12) VALUE "SYSTEM".
       01  COMMAND-TEXT          PIC X(12) VALUE "echo shell".
       PROCEDURE DIVISION.
           PERFORM 2 TIMES
               CALL ROUTINE-NAME USING COMMAND-TEXT
               MOVE "SHOW" TO ROUTINE-NAME
           END-PERFORM
           GOBACK.
       END PROGRAM CALLER.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. SHOW.
       DATA DIVISION.
       LINKAGE SECTION.
       01  GIVEN                 PIC X(10).
       PROCEDURE DIVISION USING GIVEN.
           DISPLAY GIVEN.
       END PROGRAM SHOW.
