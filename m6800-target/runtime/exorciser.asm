* The EXORciser under MDOS: EXbug's console, and MDOS's printer.

*--- equates
Acia            EQU   $FCF4
ExbugPut        EQU   $F018
MdosTop         EQU   $010A             ; holds the last address of RAM
MdosReserve     EQU   $00               ; the calls: SWI, then one of these
MdosRelease     EQU   $01
MdosOpen        EQU   $02
MdosClose       EQU   $03
MdosRewind      EQU   $06
MdosGetSector   EQU   $07
MdosPutSector   EQU   $08
MdosExit        EQU   $1A
MdosPrintLine   EQU   $34
MdosPrint       EQU   $35

*--- code
* Checks that this machine has the memory.
StartBoard      LDX   #StackTop
                STX   Temp
                LDAA  MdosTop
                LDAB  MdosTop+1
                SUBB  Temp+1
                SBCA  Temp
                BCS   BoardTooSmall
                RTS
BoardTooSmall   LDX   #BoardText
                JSR   PutString
                JSR   NewLine
                JMP   Leave
BoardText       FCC   "NOT ENOUGH MEMORY"
                FCB   0

*--- code
* Sends A to the console. Keeps A, B and X.
PutConsole      JMP   ExbugPut

*--- code
* Waits for a key and echoes it.  Out: A. Keeps B and X.
GetKey          JMP   GetEchoed

*--- code
Leave           SWI
                FCB   MdosExit

*--- ram
HeldSpaces      RMB   2
PrintText       RMB   2

*--- code
* Sends A to the printer. A line feed ends the line, without its trailing spaces. Keeps B.
PutPrinter      CMPA  #Space
                BNE   PrinterByte
                LDX   HeldSpaces
                INX
                STX   HeldSpaces
                RTS
PrinterByte     PSHB
                CMPA  #LineFeed
                BNE   PrinterSpaces
                LDX   #0
                STX   HeldSpaces
                LDX   #PrinterReturn
                SWI
                FCB   MdosPrintLine
                PULB
                RTS
PrinterSpaces   PSHA
PrinterSpace    LDX   #HeldSpaces
                JSR   CountDown
                BEQ   PrinterLast
                LDAA  #Space
                BSR   PrinterSend
                BRA   PrinterSpace
PrinterLast     PULA
                BSR   PrinterSend
                PULB
                RTS
PrinterSend     LDX   #PrintText
                STAA  0,X
                LDAA  #EndOfText
                STAA  1,X
                SWI
                FCB   MdosPrint
                RTS
PrinterReturn   FCB   Return
