       IDENTIFICATION DIVISION.
       PROGRAM-ID. COUNTERS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  DAY-NAMES.
           05  FILLER PIC X(3) VALUE "MO".
           05  FILLER PIC X(3) VALUE "TUE".
           05  FILLER PIC X(3) VALUE "WED".
       01  DAY-TABLE REDEFINES DAY-NAMES.
           05  DAY-ENTRY OCCURS 3.
               10  DAY-NAME PIC X(3).
       01  HEADING-LINE.
           05  FILLER PIC X(5) VALUE "DAY".
           05  FILLER PIC X(2) VALUE SPACES.
           05  FILLER PIC X(6) VALUE "HOURS".
           05  PAGE-NO PIC Z9.
       01  TOTALS.
           05  HOURS PIC 99.
           05  SPARE PIC 99.
       01  DAY-NO PIC 99.
       01  SHIFT PIC 99.
       01  LAST-TRIED PIC 99.
       PROCEDURE DIVISION.
           DISPLAY HEADING-LINE
      * The performed paragraphs take the counters as arguments.
           PERFORM ONE-DAY THRU ONE-DAY-EXIT
               VARYING DAY-NO FROM 1 BY 1 UNTIL DAY-NO > 3
      * This counter is read after its loop, so it stays a field.
           PERFORM ADD-ONE VARYING LAST-TRIED FROM 1 BY 1
               UNTIL LAST-TRIED > 2
           IF LAST-TRIED = 3 DISPLAY "ALL " "TRIED: " HOURS END-IF
           STOP RUN.
       ONE-DAY.
           MOVE ZEROS TO TOTALS
           IF DAY-NO = 2 GO TO ONE-DAY-EXIT.
       ALL-SHIFTS.
           PERFORM ONE-SHIFT VARYING SHIFT FROM 1 BY 1 UNTIL SHIFT > 2
           DIVIDE HOURS BY 7 GIVING HOURS REMAINDER SPARE
           DISPLAY DAY-NAME (DAY-NO) "    " HOURS " " SPARE.
       ONE-DAY-EXIT.
           EXIT.
       ONE-SHIFT.
           COMPUTE HOURS = HOURS + DAY-NO * SHIFT * 20
               ON SIZE ERROR DISPLAY "TOO LONG".
       ADD-ONE.
           ADD LAST-TRIED TO HOURS.
