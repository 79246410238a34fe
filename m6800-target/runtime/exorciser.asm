* The EXORciser under MDOS: EXbug's console, and the printer.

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
RomStartPrinter EQU   $EBC0             ; in the disk controller's ROM
RomPrint        EQU   $EBCC             ; takes A, and sets carry if the printer is not ready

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
PrinterStarted  RMB   1

*--- code
* Readies the printer, once. Keeps A and B.
StartPrinter    TST   PrinterStarted
                BNE   PrinterReady
                INC   PrinterStarted
                PSHA
                JSR   RomStartPrinter
                PULA
PrinterReady    RTS

*--- code
* Sends A to the printer. A line feed ends the line, without its trailing spaces. Keeps B.
PutPrinter      JSR   StartPrinter
                CMPA  #Space
                BNE   PrinterByte
                LDX   HeldSpaces
                INX
                STX   HeldSpaces
                RTS
PrinterByte     PSHA
                CMPA  #LineFeed
                BNE   PrinterSpace
                LDX   #0
                STX   HeldSpaces
                LDAA  #Return
                BSR   PrinterSend
PrinterSpace    LDX   #HeldSpaces
                JSR   CountDown
                BEQ   PrinterLast
                LDAA  #Space
                BSR   PrinterSend
                BRA   PrinterSpace
PrinterLast     PULA
PrinterSend     PSHA
                JSR   RomPrint
                PULA
                BCS   PrinterSend       ; wait for the operator
                RTS
