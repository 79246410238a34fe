       IDENTIFICATION DIVISION.
       PROGRAM-ID. PREMIUM.
      * Prices a motor policy.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  DISCOUNT                PIC V99.
       LINKAGE SECTION.
           COPY POLICY.
       PROCEDURE DIVISION USING POLICY.
       PRICE-POLICY.
           IF CLAIM-FREE-YEARS > 8
               MOVE .40 TO DISCOUNT
           ELSE
               COMPUTE DISCOUNT = CLAIM-FREE-YEARS * .05
           END-IF
           COMPUTE YEARLY-PRICE ROUNDED =
               (180 + CAR-VALUE * .021) * (1 - DISCOUNT)
           IF DRIVER-AGE < 25
               DISPLAY "A surcharge applies at age " DRIVER-AGE
               MULTIPLY 1.6 BY YEARLY-PRICE ROUNDED
           END-IF
           GOBACK.
