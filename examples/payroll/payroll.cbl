       IDENTIFICATION DIVISION.
       PROGRAM-ID. PAYROLL.
      * Prints the weekly pay register from the time cards.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT TIME-CARDS ASSIGN TO "timecards.dat"
               ORGANIZATION IS LINE SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  TIME-CARDS.
       01  TIME-CARD.
           05  EMPLOYEE-NO         PIC 9(5).
           05  EMPLOYEE-NAME       PIC X(20).
           05  PAY-CLASS           PIC X.
               88  HOURLY          VALUE "H".
           05  HOURS               PIC 99V9.
           05  RATE                PIC 999V99.
       WORKING-STORAGE SECTION.
       01  CARDS-FLAG              PIC X VALUE "N".
           88  NO-MORE-CARDS       VALUE "Y".
       01  GROSS-PAY               PIC S9(5)V99 COMP-3.
       01  TAX                     PIC S9(5)V99 COMP-3.
       01  TOTAL-NET               PIC S9(7)V99 COMP-3 VALUE ZERO.
       01  PAY-LINE.
           05  LINE-NO             PIC 9(5)BB.
           05  LINE-NAME           PIC X(20).
           05  LINE-GROSS          PIC ZZZ,ZZ9.99.
           05  LINE-TAX            PIC ZZZ,ZZ9.99 BLANK WHEN ZERO.
           05  LINE-NET            PIC $$$$,$$9.99.
       01  TOTAL-LINE.
           05  FILLER              PIC X(45) VALUE "TOTAL NET PAY".
           05  LINE-TOTAL          PIC $$,$$$,$$9.99.
       PROCEDURE DIVISION.
       PRINT-REGISTER.
           DISPLAY "NO     NAME                     GROSS       TAX"
               "        NET"
           OPEN INPUT TIME-CARDS
           PERFORM UNTIL NO-MORE-CARDS
               READ TIME-CARDS
                   AT END SET NO-MORE-CARDS TO TRUE
                   NOT AT END PERFORM PAY-EMPLOYEE
               END-READ
           END-PERFORM
           CLOSE TIME-CARDS
           MOVE TOTAL-NET TO LINE-TOTAL
           DISPLAY TOTAL-LINE
           STOP RUN.

       PAY-EMPLOYEE.
           PERFORM COMPUTE-GROSS
           PERFORM COMPUTE-TAX
           MOVE EMPLOYEE-NO TO LINE-NO
           MOVE EMPLOYEE-NAME TO LINE-NAME
           MOVE GROSS-PAY TO LINE-GROSS
           MOVE TAX TO LINE-TAX
           COMPUTE LINE-NET = GROSS-PAY - TAX
           COMPUTE TOTAL-NET = TOTAL-NET + GROSS-PAY - TAX
           DISPLAY PAY-LINE.

       COMPUTE-GROSS.
      * Overtime is paid at time and a half.
           IF HOURLY AND HOURS > 40
               COMPUTE GROSS-PAY ROUNDED =
                   RATE * (40 + (HOURS - 40) * 1.5)
           ELSE
               COMPUTE GROSS-PAY ROUNDED = RATE * HOURS
           END-IF.

       COMPUTE-TAX.
           EVALUATE TRUE
               WHEN GROSS-PAY > 1200
                   COMPUTE TAX ROUNDED = 135 + (GROSS-PAY - 1200) * 0.28
               WHEN GROSS-PAY > 300
                   COMPUTE TAX ROUNDED = (GROSS-PAY - 300) * 0.15
               WHEN OTHER
                   MOVE ZERO TO TAX
           END-EVALUATE.
