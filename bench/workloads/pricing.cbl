      * A hospital claim pricer in the style of the 1980s: DISPLAY
      * arithmetic, PERFORM THRU, GO TO and NEXT SENTENCE.
      * Standard input: the number of claims.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. PRICING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       77  CLAIM-COUNT           PIC 9(9).
       77  CLAIM-NO              PIC 9(9) VALUE 0.
       77  SEED                  PIC 9(10) VALUE 1983.
       77  SEED-WORK             PIC 9(15).
       77  SPARE                 PIC 9(15).
       77  SUB                   PIC 99.
       01  WEIGHT-VALUES.
           05  FILLER            PIC X(24)
               VALUE "035548194010233094006673".
           05  FILLER            PIC X(24)
               VALUE "051013527098008190041722".
       01  WEIGHT-TABLE REDEFINES WEIGHT-VALUES.
           05  WEIGHT-ENTRY      OCCURS 6.
               10  CASE-WEIGHT   PIC 9V9(4).
               10  MEAN-STAY     PIC 99V9.
       01  CLAIM.
           05  C-GROUP           PIC 99.
           05  C-STAY            PIC 999.
           05  C-CHARGES         PIC 9(7)V99.
           05  C-WAGE-INDEX      PIC 9V9(4).
           05  C-DISCHARGE       PIC 9.
               88  TRANSFERRED   VALUE 2 5.
       01  PAYMENT.
           05  P-CODE            PIC 99.
           05  P-BASE            PIC 9(7)V99.
           05  P-PER-DAY         PIC 9(7)V99.
           05  P-OUTLIER         PIC 9(7)V99.
           05  P-TOTAL           PIC 9(7)V99.
       01  WORK-AREAS.
           05  W-COST            PIC 9(7)V99.
           05  W-THRESHOLD       PIC 9(7)V99.
       01  TOTALS.
           05  T-PAID            PIC 9(13)V99 VALUE 0.
           05  T-OUTLIERS        PIC 9(9) VALUE 0.
           05  T-REJECTED        PIC 9(9) VALUE 0.
       01  SHOWN                 PIC Z,ZZZ,ZZZ,ZZZ,ZZ9.99.
       PROCEDURE DIVISION.
       0000-START.
           ACCEPT CLAIM-COUNT.
       0100-NEXT-CLAIM.
           IF CLAIM-NO NOT < CLAIM-COUNT GO TO 0900-FINISH.
           ADD 1 TO CLAIM-NO.
           PERFORM 1000-MAKE-CLAIM THRU 1000-EXIT.
           MOVE ZEROS TO PAYMENT.
           PERFORM 2000-EDIT THRU 2000-EXIT.
           IF P-CODE > 49
               ADD 1 TO T-REJECTED
               GO TO 0100-NEXT-CLAIM.
           PERFORM 3000-PRICE THRU 3900-EXIT.
           ADD P-TOTAL TO T-PAID.
           GO TO 0100-NEXT-CLAIM.
       0900-FINISH.
           MOVE T-PAID TO SHOWN.
           DISPLAY "PAID     " SHOWN.
           DISPLAY "OUTLIERS " T-OUTLIERS.
           DISPLAY "REJECTED " T-REJECTED.
           STOP RUN.
       1000-MAKE-CLAIM.
           MULTIPLY SEED BY 48271 GIVING SEED-WORK.
           DIVIDE SEED-WORK BY 2147483647 GIVING SPARE REMAINDER SEED.
           DIVIDE SEED BY 7 GIVING SPARE REMAINDER C-GROUP.
           DIVIDE SEED BY 23 GIVING SPARE REMAINDER C-STAY.
           DIVIDE SEED BY 10 GIVING SPARE REMAINDER C-DISCHARGE.
           COMPUTE C-CHARGES = SEED / 25000.
           COMPUTE C-WAGE-INDEX = 0.75 + C-STAY * 0.0313.
       1000-EXIT.
           EXIT.
       2000-EDIT.
           IF C-GROUP < 1 OR > 6
               MOVE 54 TO P-CODE
               GO TO 2000-EXIT.
           IF C-STAY > 0
               NEXT SENTENCE
           ELSE
               MOVE 56 TO P-CODE
               GO TO 2000-EXIT.
           MOVE C-GROUP TO SUB.
       2000-EXIT.
           EXIT.
       3000-PRICE.
           COMPUTE P-BASE ROUNDED =
               (2206.22 * C-WAGE-INDEX + 631.69) * CASE-WEIGHT (SUB).
           IF NOT TRANSFERRED GO TO 3200-OUTLIER.
       3100-TRANSFER.
           DIVIDE P-BASE BY MEAN-STAY (SUB) GIVING P-PER-DAY ROUNDED.
           IF C-STAY < MEAN-STAY (SUB)
               MULTIPLY P-PER-DAY BY C-STAY GIVING P-BASE
               MOVE 3 TO P-CODE
               GO TO 3300-ADD-UP.
       3200-OUTLIER.
           COMPUTE W-COST ROUNDED = C-CHARGES / 100 * 72.
           COMPUTE W-THRESHOLD ROUNDED = P-BASE * 1.5.
           IF W-THRESHOLD < 12000 MOVE 12000 TO W-THRESHOLD.
           IF W-COST NOT > W-THRESHOLD GO TO 3300-ADD-UP.
           COMPUTE P-OUTLIER ROUNDED = (W-COST - W-THRESHOLD) * 0.6
               ON SIZE ERROR MOVE 0 TO P-OUTLIER.
           MOVE 2 TO P-CODE.
           ADD 1 TO T-OUTLIERS.
       3300-ADD-UP.
           ADD P-BASE P-OUTLIER GIVING P-TOTAL.
       3900-EXIT.
           EXIT.
