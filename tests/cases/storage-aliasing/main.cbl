      * Statements whose operands share a table, a record or storage.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. ALIASING.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  TABLE-RECORD.
           05  TYPE-CODE         PIC 9 VALUE 2.
           05  CELL              PIC 99 OCCURS 4.
           05  AS-TEXT REDEFINES CELL PIC X(8).
       01  WORD                  PIC X(6) VALUE "ABCDEF".
       01  HALVES REDEFINES WORD.
           05  HALF              PIC XXX OCCURS 2.
               88  IS-START      VALUE "ABC" "XYZ" "QRS".
       01  PAIR.
           05  LEFT-SIDE         PIC X(4) VALUE "left".
           05  RIGHT-SIDE        PIC X(4) VALUE "rite".
       01  SHORT-ONE             PIC XX VALUE "ok".
       01  PLACE                 USAGE POINTER.
       01  NODE BASED.
           05  NODE-VALUE        PIC 9(4).
           05  NODE-NEXT         USAGE POINTER.
       01  HEAD                  USAGE POINTER VALUE NULL.
       01  I                     PIC 99.
       01  DEPTH                 PIC 99 VALUE 5.
       01  PRODUCT               PIC 9(6) VALUE 1.
       LINKAGE SECTION.
       01  WINDOW-TEXT           PIC XXX.
       PROCEDURE DIVISION.
           MOVE "01020304" TO AS-TEXT
           ADD CELL (TYPE-CODE) TO CELL (1) CELL (2) CELL (3)
           MOVE CELL (4) TO CELL (CELL (1))
           COMPUTE CELL (TYPE-CODE) ROUNDED = CELL (1) / CELL (4) + 9
           DIVIDE CELL (2) BY 3 GIVING TYPE-CODE
               REMAINDER CELL (TYPE-CODE)
           DISPLAY TABLE-RECORD
           MOVE HALF (2) TO WORD (1:2)
           MOVE WORD (3:2) TO HALF (2)
           DISPLAY WORD
           SET IS-START (2) TO TRUE
           IF IS-START (2) AND NOT IS-START (1) DISPLAY WORD END-IF
           CALL "SWAP" USING LEFT-SIDE RIGHT-SIDE
           DISPLAY PAIR
           CALL "OVERLAP" USING PAIR RIGHT-SIDE
           DISPLAY PAIR
           CALL "LONGER" USING LEFT-SIDE
           DISPLAY PAIR
           CALL "SWAP" USING BY CONTENT LEFT-SIDE
               BY REFERENCE RIGHT-SIDE
           DISPLAY PAIR
           SET PLACE TO ADDRESS OF WORD
           SET PLACE UP BY 2
           SET ADDRESS OF WINDOW-TEXT TO PLACE
           MOVE WORD (1:2) TO WINDOW-TEXT
           DISPLAY WORD
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 3
               ALLOCATE NODE
               COMPUTE NODE-VALUE = I * I
               SET NODE-NEXT TO HEAD
               SET HEAD TO ADDRESS OF NODE
           END-PERFORM
           PERFORM UNTIL HEAD = NULL
               SET ADDRESS OF NODE TO HEAD
               DISPLAY NODE-VALUE
               SET HEAD TO NODE-NEXT
               FREE NODE
           END-PERFORM
           CALL "FACTORIAL" USING DEPTH PRODUCT
           DISPLAY PRODUCT
           GOBACK.
       END PROGRAM ALIASING.

       IDENTIFICATION DIVISION.
       PROGRAM-ID. SWAP.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  HELD                  PIC X(4).
       LINKAGE SECTION.
       01  ONE                   PIC X(4).
       01  TWO                   PIC X(4).
       PROCEDURE DIVISION USING ONE TWO.
           MOVE ONE TO HELD MOVE TWO TO ONE MOVE HELD TO TWO.
       END PROGRAM SWAP.

       IDENTIFICATION DIVISION.
       PROGRAM-ID. OVERLAP.
       DATA DIVISION.
       LINKAGE SECTION.
       01  WHOLE                 PIC X(8).
       01  PART                  PIC X(4).
       PROCEDURE DIVISION USING WHOLE PART.
           MOVE "1234" TO PART
           DISPLAY WHOLE
           MOVE WHOLE (2:2) TO PART.
       END PROGRAM OVERLAP.

       IDENTIFICATION DIVISION.
       PROGRAM-ID. LONGER.
       DATA DIVISION.
       LINKAGE SECTION.
       01  SIX                   PIC X(6).
       PROCEDURE DIVISION USING SIX.
           MOVE "longer" TO SIX.
       END PROGRAM LONGER.

       IDENTIFICATION DIVISION.
       PROGRAM-ID. FACTORIAL RECURSIVE.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  CALLS                 PIC 99 VALUE 0.
       LOCAL-STORAGE SECTION.
       01  LESS-ONE              PIC 99.
       LINKAGE SECTION.
       01  N                     PIC 99.
       01  RESULT                PIC 9(6).
       PROCEDURE DIVISION USING N RESULT.
           ADD 1 TO CALLS
           COMPUTE LESS-ONE = N - 1
           IF LESS-ONE > 0
               CALL "FACTORIAL" USING LESS-ONE RESULT
           ELSE
               DISPLAY "CALLS " CALLS
           END-IF
           COMPUTE RESULT = RESULT * (LESS-ONE + 1).
       END PROGRAM FACTORIAL.
