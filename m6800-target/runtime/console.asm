* DISPLAY and ACCEPT. The board supplies PutConsole, GetKey and GetRaw.

*--- equates
Return          EQU   $0D
LineFeed        EQU   $0A
ReplyStart      EQU   $DD               ; EXORterm: these frame the fields of a form
ReplyEnd        EQU   $DE
ReplyGap        EQU   $F9
EndOfText       EQU   $04

*--- code
* Sends A wherever DISPLAY is going. Keeps B.
Put             LDX   Output
                JMP   0,X

*--- code
* Ends a line on the console. The null gives a printing terminal time, as in MDOS. Keeps B and X.
NewLine         LDAA  #Return
                JSR   PutConsole
                LDAA  #LineFeed
                JSR   PutConsole
                CLRA
                JMP   PutConsole

*--- code
* Sends A to the console as a byte of a file, whose lines end in a line feed alone.
PutConsoleFile  CMPA  #LineFeed
                BNE   PutConsoleByte
                JMP   NewLine
PutConsoleByte  JMP   PutConsole

*--- code
* Sends to the console the bytes at X, up to a zero.
PutString       LDAA  0,X
                BEQ   PutStringDone
                JSR   PutConsole
                INX
                BRA   PutString
PutStringDone   RTS

*--- code
* Shows an item as it is stored.  In: X = descriptor.
Display         JSR   Source
DisplayNext     JSR   Take
                BCS   Displayed
                JSR   Put
                BRA   DisplayNext
Displayed       RTS

*--- code
* Shows the number in hand.
* In: X = digits, scale, how many come before the point (255: no point), the point, and 1 for a
*     sign before or 255 for a sign after.
DisplayNumber   STX   Desc
                JSR   Significant
                BNE   NumberShape
                CLR   Sign
NumberShape     LDX   Desc
                LDAB  1,X
                JSR   Rescale
                LDX   Desc
                LDAB  0,X
                JSR   Resize
                LDX   Desc
                LDAA  4,X
                BLE   NumberDigits
                BSR   NumberSign
NumberDigits    CLRB
NumberNext      LDX   Desc
                CMPB  2,X
                BNE   NumberDigit
                LDAA  3,X
                JSR   Put
NumberDigit     LDX   First
                LDAA  0,X
                INX
                STX   First
                JSR   Put
                INCB
                CMPB  Digits
                BNE   NumberNext
                LDX   Desc
                LDAA  4,X
                BMI   NumberSign
                RTS
NumberSign      LDAA  #$2B              ; "+"
                TST   Sign
                BPL   NumberPut
                LDAA  #$2D              ; "-"
NumberPut       JMP   Put

*--- ram
Reply           RMB   4                 ; the descriptor of what was last accepted
Line            RMB   LineSize

*--- code
* Reads a typed line. Backspace and delete take a character back.  Out: Reply.
Accept          JSR   BeginReply
AcceptKey       JSR   GetKey
AcceptByte      CMPA  #Return
                BEQ   AcceptEnd
                CMPA  #LineFeed
                BEQ   AcceptKey
                CMPA  #$08
                BEQ   AcceptBack
                CMPA  #$7F
                BEQ   AcceptBack
                JSR   Keep
                BRA   AcceptKey
AcceptBack      CPX   #Line
                BEQ   AcceptKey
                DEX
                BRA   AcceptKey
AcceptEnd       JSR   NewLine
                JMP   EndReply

*--- code
* Cuts Reply to at most X bytes.
CutReply        STX   DstLen
                LDX   Reply+2
                STX   SrcLen
                JSR   Shorter
                LDX   Count
                STX   Reply+2
                RTS

*--- code
* Reads the open fields of a form as an EXORterm sends them, or else a typed line.
* Out: Reply; or carry set if the terminal said that input has ended.
AcceptForm      JSR   BeginReply
                JSR   GetRaw
                CMPA  #EndOfText
                BEQ   FormEnded
                CMPA  #ReplyStart
                BEQ   FormNext
                JSR   PutConsole
                JMP   AcceptByte
FormKeep        JSR   Keep
FormNext        JSR   GetRaw
                CMPA  #ReplyGap
                BEQ   FormNext
                CMPA  #ReplyEnd
                BNE   FormKeep
                JMP   EndReply
FormEnded       CLR   Channel
                SEC
                RTS

*--- code
BeginReply      LDAA  #ToTypist
                STAA  Channel
                LDX   #Line
                STX   Reply
                RTS
* Adds A to the line at X, if there is room.
Keep            CPX   #Line+LineSize
                BEQ   Kept
                STAA  0,X
                INX
Kept            RTS
EndReply        STX   Temp
                LDAA  Temp
                LDAB  Temp+1
                SUBB  Reply+1
                SBCA  Reply
                STAA  Reply+2
                STAB  Reply+3
                CLR   Channel           ; and the carry
                RTS

*--- code
* Gets a date or a time. No board has a clock, so the operator is asked unless the loader has
* stored the answer in the image.
* In: X = the answer's descriptor, and a question ending in a zero byte.  Out: Reply.
AskClock        STX   Desc
                LDX   0,X
                STX   Reply
                LDAA  0,X
                LDX   Desc
                TSTA
                BEQ   AskOperator
                LDX   2,X
                STX   Reply+2
                RTS
AskOperator     LDAB  #4
                JSR   AddToX
                JSR   PutString
                JMP   Accept

*--- code
* Waits for a byte from the ACIA.  Out: A. Keeps B and X.
GetRaw          LDAA  Acia
                LSRA
                BCC   GetRaw
                LDAA  Acia+1
                RTS

*--- code
* The same, with an echo.
GetEchoed       JSR   GetRaw
                JMP   PutConsole

*--- code
* Out: A = "Y" if the break key has been pressed, which the ACIA sees as a framing error; else "N".
BreakKey        LDAB  Acia
                LDAA  #$4E
                BITB  #$10
                BEQ   BreakKnown
                LDAB  Acia+1
                LDAA  #$59
BreakKnown      RTS
