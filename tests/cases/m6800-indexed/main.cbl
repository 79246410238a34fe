      * Hundreds of operations on an indexed file, checked against a
      * table of what it should hold.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. KEYED.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT PARTS ASSIGN "parts" INDEXED ACCESS DYNAMIC
               RECORD KEY PART-KEY FILE STATUS FS.
           SELECT IN-ORDER ASSIGN "ordered" INDEXED
               RECORD KEY ORDER-KEY FILE STATUS FS.
       DATA DIVISION.
       FILE SECTION.
       FD  PARTS.
       01  PART.
           05 PART-STAMP   PIC S9(5) COMP-3.
           05 PART-KEY.
              10 PART-TENS PIC 99.
              10 FILLER    PIC 9.
           05 PART-REST    PIC X(140).
       FD  IN-ORDER.
       01  ORDER-RECORD.
           05 ORDER-KEY    PIC X.
           05 ORDER-NOTE   PIC X.
       WORKING-STORAGE SECTION.
       77  FS              PIC XX.
       77  EXPECTED        PIC XX.
       77  SEED            PIC 9(5) VALUE 1978.
       77  SPARE           PIC 9(9).
       77  K               PIC 999.
       77  ACTION          PIC 9.
       77  TURN            PIC 9(4).
       77  HELD            PIC 999 VALUE 0.
       01  MODEL.
           05 STAMP        PIC 9(4) OCCURS 150 VALUE 0.
       PROCEDURE DIVISION.
       MAIN.
           OPEN OUTPUT PARTS. CLOSE PARTS. OPEN I-O PARTS.
           PERFORM ONE-TURN VARYING TURN FROM 1 BY 1 UNTIL TURN > 700.
           CLOSE PARTS. OPEN I-O PARTS.
           PERFORM VARYING K FROM 1 BY 1 UNTIL K > 150
               IF STAMP (K) > 0
                   READ PARTS NEXT
                   ADD 1 TO HELD
                   IF PART-KEY NOT = K OR PART-STAMP NOT = - STAMP (K)
                       DISPLAY "OUT OF ORDER " K
                   END-IF
                   IF K < 60 DELETE PARTS END-IF
               END-IF
           END-PERFORM.
           READ PARTS NEXT. DISPLAY HELD " HELD, THEN " FS.
           MOVE "070" TO PART-KEY.
           START PARTS KEY > PART-TENS. PERFORM SHOW-NEXT.
           MOVE "110" TO PART-KEY.
           START PARTS KEY = PART-TENS. PERFORM SHOW-NEXT.
           MOVE "000" TO PART-KEY.
           START PARTS KEY NOT < PART-KEY. PERFORM SHOW-NEXT.
           MOVE "001" TO PART-KEY.
           START PARTS. PERFORM SHOW-NEXT.
           CLOSE PARTS.
           OPEN OUTPUT IN-ORDER.
           WRITE ORDER-RECORD FROM "B1".
           WRITE ORDER-RECORD FROM "A2". DISPLAY "BACKWARDS " FS.
           WRITE ORDER-RECORD FROM "C3".
           WRITE ORDER-RECORD FROM "D4".
           CLOSE IN-ORDER. OPEN I-O IN-ORDER.
           DELETE IN-ORDER. DISPLAY "UNREAD " FS.
           READ IN-ORDER. DELETE IN-ORDER.
           READ IN-ORDER. REWRITE ORDER-RECORD FROM "C5".
           CLOSE IN-ORDER. OPEN INPUT IN-ORDER.
           PERFORM 2 TIMES READ IN-ORDER DISPLAY ORDER-RECORD
           END-PERFORM.
           CLOSE IN-ORDER.
           STOP RUN.
       SHOW-NEXT.
           DISPLAY FS " " WITH NO ADVANCING.
           READ PARTS NEXT. DISPLAY FS " " PART-KEY.
       ONE-TURN.
           COMPUTE SPARE = SEED * 75 + 74.
           DIVIDE SPARE BY 65537 GIVING SPARE REMAINDER SEED.
           DIVIDE SEED BY 150 GIVING SPARE REMAINDER K.
           DIVIDE SPARE BY 5 GIVING SPARE REMAINDER ACTION.
           ADD 1 TO K.
           MOVE K TO PART-KEY PART-REST.
           COMPUTE PART-STAMP = - TURN.
           IF STAMP (K) = 0 MOVE "23" TO EXPECTED
           ELSE MOVE "00" TO EXPECTED.
           EVALUATE ACTION
           WHEN 0 WHEN 1
               IF STAMP (K) = 0 MOVE "00" TO EXPECTED
               ELSE MOVE "22" TO EXPECTED END-IF
               WRITE PART NOT INVALID MOVE TURN TO STAMP (K)
           WHEN 2
               REWRITE PART NOT INVALID MOVE TURN TO STAMP (K)
           WHEN 3
               DELETE PARTS NOT INVALID MOVE 0 TO STAMP (K)
           WHEN 4
               READ PARTS NOT INVALID
                   IF PART-STAMP NOT = - STAMP (K) DISPLAY "STALE " K
           END-EVALUATE.
           IF FS NOT = EXPECTED DISPLAY "TURN " TURN " " ACTION " " FS.
