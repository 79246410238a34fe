       IDENTIFICATION DIVISION.
       PROGRAM-ID. SALES.
      * Checks the day's orders, sorts them, and reports the sales and
      * commission of each region.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT ORDERS ASSIGN TO "orders.csv"
               ORGANIZATION IS LINE SEQUENTIAL.
           SELECT SORTED-SALES ASSIGN TO "sortwork".
       DATA DIVISION.
       FILE SECTION.
       FD  ORDERS.
       01  ORDER-LINE              PIC X(60).
       SD  SORTED-SALES.
       01  SALE.
           05  REGION              PIC X(6).
           05  CUSTOMER            PIC X(4).
           05  PRODUCT             PIC X(14).
           05  AMOUNT              PIC S9(7)V99 COMP-3.
       WORKING-STORAGE SECTION.
       01  END-FLAG                PIC X.
           88  AT-THE-END          VALUE "Y" FALSE "N".
       01  QUANTITY-TEXT           PIC X(8).
       01  PRICE-TEXT              PIC X(10).
       01  COMMISSION-VALUES.
           05  FILLER              PIC X(9) VALUE "EAST  040".
           05  FILLER              PIC X(9) VALUE "NORTH 055".
           05  FILLER              PIC X(9) VALUE "WEST  035".
       01  COMMISSION-TABLE REDEFINES COMMISSION-VALUES.
           05  COMMISSION OCCURS 3 TIMES INDEXED BY PLACE.
               10  COMMISSION-REGION PIC X(6).
               10  COMMISSION-RATE PIC V999.
       01  THIS-REGION             PIC X(6).
       01  REGION-TOTAL            PIC S9(9)V99 COMP-3.
       01  GRAND-TOTAL             PIC S9(9)V99 COMP-3 VALUE ZERO.
       01  REPORT-LINE.
           05  LINE-LABEL          PIC X(28).
           05  LINE-AMOUNT         PIC ZZZ,ZZZ,ZZ9.99CR.
       PROCEDURE DIVISION.
       REPORT-SALES.
           SORT SORTED-SALES
               ON ASCENDING KEY REGION DESCENDING KEY AMOUNT
               INPUT PROCEDURE READ-ORDERS
               OUTPUT PROCEDURE PRINT-REGIONS
           MOVE "ALL REGIONS" TO LINE-LABEL
           MOVE GRAND-TOTAL TO LINE-AMOUNT
           DISPLAY REPORT-LINE
           STOP RUN.

       READ-ORDERS.
           OPEN INPUT ORDERS
           SET AT-THE-END TO FALSE
           PERFORM UNTIL AT-THE-END
               READ ORDERS
                   AT END SET AT-THE-END TO TRUE
                   NOT AT END PERFORM PRICE-ORDER
               END-READ
           END-PERFORM
           CLOSE ORDERS.

       PRICE-ORDER.
           UNSTRING ORDER-LINE DELIMITED BY ","
               INTO REGION CUSTOMER PRODUCT QUANTITY-TEXT PRICE-TEXT
           IF FUNCTION TEST-NUMVAL (QUANTITY-TEXT) = 0
                   AND FUNCTION TEST-NUMVAL (PRICE-TEXT) = 0
               COMPUTE AMOUNT = FUNCTION NUMVAL (QUANTITY-TEXT)
                   * FUNCTION NUMVAL (PRICE-TEXT)
               RELEASE SALE
           ELSE
               DISPLAY "REJECTED: " FUNCTION TRIM (ORDER-LINE)
           END-IF.

       PRINT-REGIONS.
           SET AT-THE-END TO FALSE
           PERFORM NEXT-SALE
           PERFORM PRINT-REGION UNTIL AT-THE-END.

       NEXT-SALE.
           RETURN SORTED-SALES AT END SET AT-THE-END TO TRUE.

       PRINT-REGION.
           MOVE REGION TO THIS-REGION
           MOVE ZERO TO REGION-TOTAL
           DISPLAY THIS-REGION
           PERFORM UNTIL AT-THE-END OR REGION NOT = THIS-REGION
               MOVE SPACES TO LINE-LABEL
               STRING "  " CUSTOMER " " PRODUCT DELIMITED BY SIZE
                   INTO LINE-LABEL
               MOVE AMOUNT TO LINE-AMOUNT
               DISPLAY REPORT-LINE
               ADD AMOUNT TO REGION-TOTAL GRAND-TOTAL
               PERFORM NEXT-SALE
           END-PERFORM
           MOVE "  TOTAL" TO LINE-LABEL
           MOVE REGION-TOTAL TO LINE-AMOUNT
           DISPLAY REPORT-LINE
           PERFORM PRINT-COMMISSION.

       PRINT-COMMISSION.
           SET PLACE TO 1
           SEARCH COMMISSION
               AT END
                   DISPLAY "  NO COMMISSION AGREED"
               WHEN COMMISSION-REGION (PLACE) = THIS-REGION
                   MOVE "  COMMISSION" TO LINE-LABEL
                   COMPUTE LINE-AMOUNT ROUNDED =
                       REGION-TOTAL * COMMISSION-RATE (PLACE)
                   DISPLAY REPORT-LINE
           END-SEARCH.
