      * Counters that wrap, that are passed on, and that are limits.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. COUNTERS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  LAST-ONE PIC 9 VALUE 9.
       01  OUTER PIC 9.
       01  INNER PIC 9.
       01  ROW PIC 9.
       01  COL-NO PIC 9.
       01  FOUND-AT PIC 9.
       01  TURNS PIC 99 VALUE 0.
       01  TOTAL PIC 9(4) VALUE 0.
       PROCEDURE DIVISION.
       MAIN-LINE.
           PERFORM VARYING OUTER FROM 8 BY 1 UNTIL OUTER > LAST-ONE
               PERFORM VARYING INNER FROM 7 BY 1 UNTIL INNER > OUTER
                   PERFORM SHOW-TURN
                   IF TURNS = 8 GO TO TRIANGLE END-IF
               END-PERFORM
           END-PERFORM
           DISPLAY "NOT REACHED".
       TRIANGLE.
           PERFORM ONE-ROW VARYING ROW FROM 1 BY 1 UNTIL ROW > 8
           DISPLAY TOTAL
           PERFORM VARYING FOUND-AT FROM 1 BY 1 UNTIL FOUND-AT > 8
               IF FOUND-AT * FOUND-AT > 20 GO TO FOUND END-IF
           END-PERFORM
           STOP RUN.
       FOUND.
           ADD FOUND-AT TO TOTAL
           DISPLAY TOTAL
           STOP RUN.
       SHOW-TURN.
           ADD 1 TO TURNS
           COMPUTE TOTAL = OUTER * 10 + INNER
           DISPLAY TURNS " " TOTAL.
       ONE-ROW.
           PERFORM ONE-CELL VARYING COL-NO FROM 1 BY 1
               UNTIL COL-NO > ROW.
       ONE-CELL.
           COMPUTE TOTAL = TOTAL + ROW * COL-NO.
