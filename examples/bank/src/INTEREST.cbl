       IDENTIFICATION DIVISION.
       PROGRAM-ID. INTEREST.
      * A month's interest: earned on savings, charged on overdrafts.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  YEARLY-RATE             PIC V9999.
       LINKAGE SECTION.
           COPY ACCOUNT.
       01  AMOUNT                  PIC S9(7)V99 COMP-3.
       PROCEDURE DIVISION USING ACCOUNT AMOUNT.
       WORK-OUT.
           EVALUATE TRUE
               WHEN BALANCE < ZERO
                   MOVE .1490 TO YEARLY-RATE
               WHEN SAVINGS AND BALANCE >= 50000
                   MOVE .0325 TO YEARLY-RATE
               WHEN SAVINGS
                   MOVE .0210 TO YEARLY-RATE
               WHEN OTHER
                   MOVE ZERO TO YEARLY-RATE
           END-EVALUATE
           COMPUTE AMOUNT ROUNDED = BALANCE * YEARLY-RATE / 12
           GOBACK.
