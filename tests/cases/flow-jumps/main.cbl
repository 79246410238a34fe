      * Control flow that is hard to structure.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. JUMPS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  N                     PIC 9(6) VALUE 0.
       01  I                     PIC 99.
       01  J                     PIC 99.
       01  K                     PIC 99.
       01  LAST-ONE              PIC 99 VALUE 3.
       01  CODE-LETTER           PIC X.
       01  LETTERS               PIC X(4) VALUE "AB Z".
       PROCEDURE DIVISION.
       OVERLAPPING.
           PERFORM A THRU C
           PERFORM B THRU D
           PERFORM B
           MOVE 0 TO N
           PERFORM INTO-LOOP THRU LOOP-END
           MOVE 1 TO N
           PERFORM INTO-LOOP THRU LOOP-END
           PERFORM SWITCHED THRU SWITCH-END 3 TIMES
           PERFORM VARYING K FROM 0 BY 1 UNTIL K > 3
               PERFORM CHOOSE THRU CHOOSE-END
           END-PERFORM
           PERFORM INLINE-LOOPS
           PERFORM SENTENCES
           MOVE 0 TO N.
       AGAIN.
           ADD 1 TO N
           PERFORM ESCAPES
           DISPLAY "NOT REACHED".
       ESCAPED.
           DISPLAY "ESCAPED " N
           PERFORM ENDS-THE-RUN
           DISPLAY "NOT REACHED"
           STOP RUN.
       A.  DISPLAY "A" WITH NO ADVANCING.
       B.  DISPLAY "B" WITH NO ADVANCING.
       C.  DISPLAY "C" WITH NO ADVANCING.
       D.  DISPLAY "D".
       INTO-LOOP.
           IF N = 1 GO TO SECOND-HALF.
       FIRST-HALF.
           DISPLAY "<" WITH NO ADVANCING.
       SECOND-HALF.
           DISPLAY ">" WITH NO ADVANCING
           ADD 1 TO N
           IF N < 3 GO TO FIRST-HALF.
       LOOP-END.
           DISPLAY " " N.
       SWITCHED.
           GO TO FIRST-TIME.
       FIRST-TIME.
           DISPLAY "FIRST TIME"
           ALTER SWITCHED TO PROCEED TO LATER
           GO TO SWITCH-END.
       LATER.
           DISPLAY "LATER".
       SWITCH-END.
           EXIT.
       CHOOSE.
           GO TO ONE TWO DEPENDING ON K
           DISPLAY "NEITHER"
           GO TO CHOOSE-END.
       ONE. DISPLAY "ONE".
       TWO. DISPLAY "TWO".
       CHOOSE-END.
           EXIT.
       INLINE-LOOPS.
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > LAST-ONE
                   AFTER J FROM 1 BY 1 UNTIL J > 2
               COMPUTE N = I * 10 + J / 2
               DISPLAY N " " WITH NO ADVANCING
           END-PERFORM
           PERFORM VARYING K FROM 1 BY 1 UNTIL K > 9
               IF K = 2 EXIT PERFORM CYCLE END-IF
               IF K = 4 EXIT PERFORM END-IF
               DISPLAY K " " WITH NO ADVANCING
           END-PERFORM
           PERFORM WITH TEST AFTER VARYING K FROM 9 BY -4 UNTIL K < 4
               DISPLAY K " " WITH NO ADVANCING
           END-PERFORM
           DISPLAY K.
       SENTENCES.
           PERFORM VARYING K FROM 1 BY 1 UNTIL K > 4
               MOVE LETTERS (K:1) TO CODE-LETTER
               EVALUATE CODE-LETTER
                   WHEN "A" WHEN "B" DISPLAY "LETTER"
                   WHEN SPACE        DISPLAY "BLANK"
                   WHEN OTHER        DISPLAY "OTHER"
               END-EVALUATE
           END-PERFORM.
           IF K > 1
               IF K > 2 NEXT SENTENCE ELSE DISPLAY "NO" END-IF
               DISPLAY "SKIPPED".
           DISPLAY "NEXT".
       ESCAPES.
           IF N < 200 GO TO AGAIN.
           GO TO ESCAPED.
       ENDS-THE-RUN.
           GOBACK.
