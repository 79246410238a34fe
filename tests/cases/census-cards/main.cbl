000100 ID DIVISION.                                                     CARDS001
000200 PROGRAM-ID. CARDS.                                               CARDS002
000300 AUTHOR. D'ARCY, WHO DID NOT                                      CARDS003
000400     COPY THIS FROM "ANYWHERE.                                    CARDS004
000500 DATE-WRITTEN. 1 MAY 1985.                                        CARDS005
000600 ENVIRONMENT DIVISION.                                            CARDS006
000700 CONFIGURATION SECTION.                                           CARDS007
000800 SOURCE-COMPUTER. MAINFRAME WITH DEBUGGING MODE.                  CARDS008
000900 SPECIAL-NAMES. DECIMAL-POINT IS COMMA.                           CARDS009
001000 DATA DIVISION.                                                   CARDS010
001100 WORKING-STORAGE SECTION.                                         CARDS011
001200*A COMMENT IN LATIN-1: DÉJÀ VU.                                   CARDS012
001300 01  LONG-TEXT PIC X(70) VALUE "A LITERAL THAT IS CONTINUED ON THECARDS013
001400-    " NEXT LINE".                                                CARDS014
001500 01  LATIN     PIC X VALUE "É".                                   CARDS015
001600 01  PRICE     PIC Z.ZZ9,99.                                      CARDS016
001700/                                                                 CARDS017
001800 PROCEDURE DIVISION.                                              CARDS018
001900     DISPLAY "[" LONG-TEXT "]".                                   CARDS019
002000     DISPLAY "LATIN-1 " FUNCTION ORD (LATIN).                     CARDS020
002100     MOVE 1234,5 TO PRI                                           CARDS021
002200-        CE.                                                      CARDS022
002300     DISPLAY "COMMA " PRICE.                                      CARDS023
002400D    DISPLAY "DEBUGGING LINE".                                    CARDS024
	    DISPLAY "TABS".
       >>SOURCE FORMAT IS FREE
DISPLAY "SWITCHED TO FREE".
>>SOURCE FIXED
      $SET CONSTANT SITE "NORTH"
      $IF SITE = "NORTH"
           DISPLAY "SITE " SITE.
      $ELSE
           DISPLAY "ELSEWHERE".
      $END
           STOP RUN.