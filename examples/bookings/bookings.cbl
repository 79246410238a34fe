      * A hotel's booking desk: one form, filled in for each guest.
      * Enter books the stay, and F3 closes the desk.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. BOOKINGS.
       ENVIRONMENT DIVISION.
       CONFIGURATION SECTION.
       SPECIAL-NAMES.
           CRT STATUS IS LAST-KEY.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  LAST-KEY                PIC 9(4) VALUE 0.
           88  DESK-CLOSED         VALUE 1003.
       01  BOOKING.
           05  GUEST               PIC X(20).
           05  ROOM-KIND           PIC X.
               88  IS-SINGLE       VALUE "S".
               88  IS-DOUBLE       VALUE "D".
           05  NIGHTS              PIC 99.
           05  DEPOSIT             PIC 9(4)V99.
           05  DOOR-CODE           PIC X(4).
       01  NIGHTLY-RATE            PIC 999V99.
       01  BALANCE                 PIC S9(5)V99 VALUE 0.
       01  BALANCE-SHOWN           PIC $$,$$9.99CR.
       01  BOOKED                  PIC 999 VALUE 0.
       01  NOTICE                  PIC X(50) VALUE SPACES.
       SCREEN SECTION.
       01  HEADING-SCREEN.
           05  BLANK SCREEN.
           05  LINE 1 COLUMN 1 VALUE " HARBOUR HOTEL " REVERSE-VIDEO.
           05  LINE 11 VALUE "Enter: book   Tab: next   F3: close"
               FOREGROUND-COLOR 3.
       01  BOOKING-SCREEN.
           05  LINE 1 COLUMN 26 VALUE "Booked".
           05  COLUMN PLUS 2 PIC ZZ9 FROM BOOKED HIGHLIGHT.
           05  LINE 3 VALUE "Guest".
           05  COLUMN 14 PIC X(20) USING GUEST REQUIRED.
           05  LINE PLUS 1 VALUE "Room (S/D)".
           05  COLUMN 14 PIC X USING ROOM-KIND UPPER AUTO.
           05  LINE PLUS 1 VALUE "Nights".
           05  COLUMN 14 PIC Z9 USING NIGHTS.
           05  LINE PLUS 1 VALUE "Deposit".
           05  COLUMN 14 PIC ZZZ9.99 USING DEPOSIT.
           05  LINE PLUS 1 VALUE "Door code".
           05  COLUMN 14 PIC X(4) USING DOOR-CODE SECURE FULL.
           05  LINE 9 PIC X(50) FROM NOTICE HIGHLIGHT.
       PROCEDURE DIVISION.
       RUN-DESK.
           DISPLAY HEADING-SCREEN
           INITIALIZE BOOKING
           ACCEPT BOOKING-SCREEN
           PERFORM UNTIL DESK-CLOSED
               PERFORM TAKE-BOOKING
               ACCEPT BOOKING-SCREEN
           END-PERFORM
           DISPLAY "The desk is closed." AT 0301 ERASE EOS
           STOP RUN.
       TAKE-BOOKING.
           EVALUATE TRUE
               WHEN IS-SINGLE MOVE 79.50 TO NIGHTLY-RATE
               WHEN IS-DOUBLE MOVE 118 TO NIGHTLY-RATE
               WHEN OTHER
                   MOVE "The room must be S or D." TO NOTICE
                   EXIT PARAGRAPH
           END-EVALUATE
           COMPUTE BALANCE = NIGHTS * NIGHTLY-RATE - DEPOSIT
           MOVE BALANCE TO BALANCE-SHOWN
           MOVE SPACES TO NOTICE
           STRING FUNCTION TRIM (GUEST) " owes "
               FUNCTION TRIM (BALANCE-SHOWN)
               DELIMITED BY SIZE INTO NOTICE
           ADD 1 TO BOOKED
           INITIALIZE BOOKING.
