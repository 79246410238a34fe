      * Nested loops over large tables: spread the costs of 300
      * departments over 1000 products, and find each one's largest.
      * Standard input: the number of periods.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. MATRIX.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  PERIOD-COUNT          PIC 9(4).
       01  PERIOD                PIC 9(5) COMP.
       01  DEPT                  PIC 9(4) COMP.
       01  PROD                  PIC 9(4) COMP.
       01  USAGE-TABLE.
           05  DEPT-ROW OCCURS 300.
               10  DEPT-RATE     PIC S9(3)V9(4) COMP-3.
               10  HOURS         PIC S9(3)V9 COMP-3 OCCURS 1000.
       01  PRODUCT-TABLE.
           05  PRODUCT OCCURS 1000.
               10  COST          PIC S9(11)V99 COMP-3.
               10  LARGEST       PIC S9(7)V99 COMP-3.
               10  LARGEST-DEPT  PIC 9(4).
       01  CHARGE                PIC S9(7)V99 COMP-3.
       01  TOTAL                 PIC S9(15)V99 COMP-3 VALUE 0.
       01  DEPT-SUM              PIC 9(12) VALUE 0.
       01  SHOWN                 PIC -(15)9.99.
       PROCEDURE DIVISION.
       MAIN-LINE.
           ACCEPT PERIOD-COUNT
           PERFORM VARYING DEPT FROM 1 BY 1 UNTIL DEPT > 300
                   AFTER PROD FROM 1 BY 1 UNTIL PROD > 1000
               COMPUTE HOURS (DEPT, PROD) =
                   FUNCTION MOD(DEPT * 7919 + PROD * PROD, 9973) / 10
           END-PERFORM
           PERFORM VARYING PERIOD FROM 1 BY 1
                   UNTIL PERIOD > PERIOD-COUNT
               PERFORM VARYING DEPT FROM 1 BY 1 UNTIL DEPT > 300
                   COMPUTE DEPT-RATE (DEPT) ROUNDED =
                       40 + (DEPT + PERIOD) / 17
               END-PERFORM
               PERFORM SPREAD-COSTS
               PERFORM ADD-UP
           END-PERFORM
           MOVE TOTAL TO SHOWN
           DISPLAY "TOTAL " SHOWN " DEPARTMENTS " DEPT-SUM
           STOP RUN.
       SPREAD-COSTS.
           INITIALIZE PRODUCT-TABLE
           PERFORM VARYING DEPT FROM 1 BY 1 UNTIL DEPT > 300
               PERFORM VARYING PROD FROM 1 BY 1 UNTIL PROD > 1000
                   COMPUTE CHARGE ROUNDED =
                       HOURS (DEPT, PROD) * DEPT-RATE (DEPT)
                   ADD CHARGE TO COST (PROD)
                   IF CHARGE > LARGEST (PROD)
                       MOVE CHARGE TO LARGEST (PROD)
                       MOVE DEPT TO LARGEST-DEPT (PROD)
                   END-IF
               END-PERFORM
           END-PERFORM.
       ADD-UP.
           PERFORM VARYING PROD FROM 1 BY 1 UNTIL PROD > 1000
               ADD COST (PROD) TO TOTAL
               ADD LARGEST-DEPT (PROD) TO DEPT-SUM
           END-PERFORM.
