       IDENTIFICATION DIVISION.
       PROGRAM-ID. MORTGAGE.
      * Quotes the monthly payment on a loan, and shows year by year
      * how the loan is paid off. The last payment absorbs the rounding.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  REPLY                   PIC X(20).
       01  LOAN.
           05  PRINCIPAL           PIC 9(7)V99.
           05  YEARLY-PERCENT      PIC 99V999.
           05  TERM-YEARS          PIC 99.
               88  TERM-OFFERED    VALUE 1 THRU 40.
       01  MONTHLY-RATE            PIC V9(12) COMP-3.
       01  PAYMENT                 PIC S9(7)V99 COMP-3.
       01  BALANCE                 PIC S9(7)V99 COMP-3.
       01  INTEREST                PIC S9(7)V99 COMP-3.
       01  YEAR-NO                 PIC 99 COMP.
       01  MONTH-NO                PIC 99 COMP.
       01  YEAR-TOTALS.
           05  YEAR-PAID           PIC S9(9)V99 COMP-3.
           05  YEAR-INTEREST       PIC S9(9)V99 COMP-3.
       01  TOTAL-INTEREST          PIC S9(9)V99 COMP-3 VALUE ZERO.
       01  SHOWN-AMOUNT            PIC $$$,$$$,$$9.99.
       01  YEAR-LINE.
           05  LINE-YEAR           PIC ZZZ9.
           05  LINE-PAID           PIC ZZZ,ZZZ,ZZ9.99.
           05  LINE-INTEREST       PIC ZZZ,ZZZ,ZZ9.99.
           05  LINE-BALANCE        PIC ZZZ,ZZZ,ZZ9.99.
       PROCEDURE DIVISION.
       QUOTE-LOAN.
           PERFORM ASK-FOR-TERMS
           IF PRINCIPAL = 0 OR YEARLY-PERCENT = 0 OR NOT TERM-OFFERED
               DISPLAY "We make no such loan."
               MOVE 1 TO RETURN-CODE
               STOP RUN
           END-IF
           COMPUTE MONTHLY-RATE ROUNDED = YEARLY-PERCENT / 1200
           COMPUTE PAYMENT ROUNDED = PRINCIPAL * MONTHLY-RATE
               / (1 - 1 / (1 + MONTHLY-RATE) ** (12 * TERM-YEARS))
           MOVE PAYMENT TO SHOWN-AMOUNT
           DISPLAY "Monthly payment " SHOWN-AMOUNT
           DISPLAY "YEAR          PAID      INTEREST       BALANCE"
           MOVE PRINCIPAL TO BALANCE
           PERFORM PAY-ONE-YEAR
               VARYING YEAR-NO FROM 1 BY 1 UNTIL YEAR-NO > TERM-YEARS
           MOVE TOTAL-INTEREST TO SHOWN-AMOUNT
           DISPLAY "Total interest  " SHOWN-AMOUNT
           STOP RUN.

       ASK-FOR-TERMS.
           DISPLAY "Amount to borrow?"
           ACCEPT REPLY
           COMPUTE PRINCIPAL = FUNCTION NUMVAL-C (REPLY)
           DISPLAY "Yearly rate, per cent?"
           ACCEPT REPLY
           COMPUTE YEARLY-PERCENT = FUNCTION NUMVAL (REPLY)
           DISPLAY "Years?"
           ACCEPT REPLY
           COMPUTE TERM-YEARS = FUNCTION NUMVAL (REPLY).

       PAY-ONE-YEAR.
           INITIALIZE YEAR-TOTALS
           PERFORM VARYING MONTH-NO FROM 1 BY 1 UNTIL MONTH-NO > 12
               COMPUTE INTEREST ROUNDED = BALANCE * MONTHLY-RATE
               IF YEAR-NO = TERM-YEARS AND MONTH-NO = 12
                   ADD BALANCE INTEREST GIVING PAYMENT
               END-IF
               COMPUTE BALANCE = BALANCE + INTEREST - PAYMENT
               ADD PAYMENT TO YEAR-PAID
               ADD INTEREST TO YEAR-INTEREST TOTAL-INTEREST
           END-PERFORM
           MOVE YEAR-NO TO LINE-YEAR
           MOVE YEAR-PAID TO LINE-PAID
           MOVE YEAR-INTEREST TO LINE-INTEREST
           MOVE BALANCE TO LINE-BALANCE
           DISPLAY YEAR-LINE.
