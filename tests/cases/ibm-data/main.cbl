      * Binary sizes, overpunched signs, precision and EBCDIC order.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. IBMDATA.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  SMALL PIC S99 COMP.
       01  NATIVE-BYTES.
           05  PIC 9(4) COMP-5 VALUE 9282.
       01  SIGNS.
           05  PIC S999 VALUE 120.
           05  PIC S999 VALUE -121.
           05  PIC S999 VALUE -121 SIGN LEADING.
       01  WHOLE PIC 9(4).
       01  TENTHS PIC 9(4)V9.
       01  HUGE PIC 9(17)V9 VALUE 0.5.
       01  FINE PIC 9(11)V99 VALUE 0.01.
       01  RESULT PIC 9(4)V99.
       PROCEDURE DIVISION.
           MOVE 300 TO SMALL
           DISPLAY LENGTH OF SMALL " " SMALL " " NATIVE-BYTES " " SIGNS
      * A quotient keeps the receiver's places, and one more to round.
           COMPUTE WHOLE = 2 / 3 * 300 DISPLAY WHOLE
           COMPUTE WHOLE ROUNDED = 2 / 3 * 300 DISPLAY WHOLE
           COMPUTE TENTHS ROUNDED = 2 / 3 * 300 DISPLAY TENTHS
           COMPUTE WHOLE = 2.000 / 3 * 300 DISPLAY WHOLE
           IF 7 / 2 = 3 DISPLAY "a comparison cuts too" END-IF
      * A product of 28 + 3 digits gives up its last place.
           COMPUTE RESULT = HUGE * FINE * 100 DISPLAY RESULT
           IF "a" < "A" AND "Z" < "0" DISPLAY "EBCDIC order" END-IF
           CALL "EXTENDED"
           GOBACK.
