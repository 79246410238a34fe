       CBL NOSEQ,APOST
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ODDITIES
       DATA DIVISION.
       WORKING-STORAGE SECTION.
      * What mainframe compilers let pass.
       01  CHAINED.
           05  FIRST-VIEW   PIC X(4) VALUE "1234".
           05  SECOND-VIEW  REDEFINES FIRST-VIEW PIC 9(4).
           05  THIRD-VIEW   REDEFINES SECOND-VIEW PIC 99V99.
       01  UNEVEN.
           05  OUTER-PART.
               15  DEEP     PIC X VALUE "D".
             10  SHALLOWER  PIC X VALUE "S".
           05  TWIN         PIC X VALUE "1".
           05  TWIN         PIC X VALUE "2".
       01  RANGED.
           05  SLOT         PIC X OCCURS 1 TO 3 TIMES.
       01  COL              PIC 9 VALUE 7.
       01  TALLIED          PIC X(6) VALUE "00A0B0".
       COPY vendor.
       PROCEDURE DIVISION.
           PERFORM MENU THRU FREE.
           DISPLAY "CHAINED " THIRD-VIEW.
           DISPLAY "UNEVEN " UNEVEN " " OUTER-PART.
           MOVE "XYZ" TO RANGED.
           DISPLAY "RANGED " SLOT (3) " " COL.
           DISPLAY "COPYBOOK " VENDOR-CODE.
           EXAMINE TALLIED TALLYING LEADING "0" REPLACING BY "*".
           IF TALLY = 2 DISPLAY "EXAMINE " TALLIED.
           DISPLAY "A LINE THAT NEEDS A WIDER MARGIN THAN SEVENTY-TWO COLUMNS".
           STOP RUN.
       MENU.
           DISPLAY "MENU".
       FREE.
           EXIT.
