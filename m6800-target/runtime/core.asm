* Start-up, faults, and the variables that every routine shares.
*
* A line of dashes starts a piece, which is linked only if something uses one of its labels. The
* word after the dashes says where it goes. No piece branches or falls into another.
*
* A routine may change A, B, X and the scratch variables unless its heading says otherwise.
* Interrupts stay masked, as the fast loops read their source through the stack pointer.
*
* An operand is passed as the address of its descriptor:
*   0 address   2 length   4 sign and usage flags   5 digits   6 scale   7 edit pattern
* Only numeric items have the bytes from 4 on, and only edited ones the pattern.

*--- equates
DescSize        EQU   9
Signed          EQU   $80               ; flags, for every usage
Leading         EQU   $40               ; DISPLAY: the sign comes first
Separate        EQU   $20               ; DISPLAY: the sign has a byte of its own
Overpunch       EQU   $10               ; DISPLAY: EBCDIC-style sign letters
HighBit         EQU   $08               ; DISPLAY: minus is bit 7
Bare            EQU   $40               ; packed: no sign nibble at the end
LowFirst        EQU   $40               ; binary: least significant byte first
ToErrors        EQU   1                 ; channels
ToTypist        EQU   2
ToFault         EQU   3
Space           EQU   $20
Zero            EQU   $30

*--- page zero
Channel         RMB   1                 ; what console output is for; 0 is DISPLAY
ExitStatus      RMB   1
Output          RMB   2                 ; the routine that DISPLAY sends bytes to
Src             RMB   2                 ; the sending text
SrcLen          RMB   2
Dst             RMB   2                 ; the receiving text
DstLen          RMB   2
Count           RMB   2                 ; scratch, from here on
Rest            RMB   2
Ptr             RMB   2
Temp            RMB   2
Desc            RMB   2
SavedSp         RMB   2
Turns           RMB   1

*--- code
* Clears the runtime's variables and readies the board.
Reset           LDX   #PageZero
ResetLow        CLR   0,X
                INX
                CPX   #PageZeroEnd
                BNE   ResetLow
                LDX   #Variables
ResetHigh       CLR   0,X
                INX
                CPX   #VariablesEnd
                BNE   ResetHigh
                LDX   #PutConsole
                STX   Output
                JMP   StartBoard

*--- code
* Gives storage its initial values.
* In: X = an address, then steps up to a zero byte:
*   1 to 127, and that many bytes
*   $8000 + n, and a byte to store n times
*   $C000 + n, and the address of n earlier bytes to store again
Preset          STX   Ptr
                LDX   0,X
                STX   Dst
                LDX   Ptr
                INX
                INX
PresetStep      LDAA  0,X
                BMI   PresetLong
                BEQ   PresetDone
                INX
                STX   Src
                CLR   Count
                STAA  Count+1
                ADDA  Src+1
                STAA  Ptr+1
                LDAA  Src
                ADCA  #0
                STAA  Ptr
PresetCopy      LDX   Dst
                JSR   CopyBytes
PresetNext      STX   Dst
                LDX   Ptr
                BRA   PresetStep
PresetLong      LDAB  1,X
                ANDA  #$3F
                STAA  Count
                STAB  Count+1
                STAA  Rest
                STAB  Rest+1
                LDAB  0,X
                LDAA  2,X
                INX
                INX
                INX
                CMPB  #$C0
                BCC   PresetAgain
                STX   Ptr
                LDX   Dst
                JSR   FillRest
                BRA   PresetNext
PresetAgain     STAA  Src
                LDAA  0,X
                STAA  Src+1
                INX
                STX   Ptr
                BRA   PresetCopy
PresetDone      RTS

*--- page zero
Culprit         RMB   2                 ; the name that a fault is about, ending in a zero byte

*--- code
* Reports a fault and ends the run with status 1, closing the files.
* In: X = the message, ending in a zero byte. For FaultAbout, Culprit follows it.
FaultAbout      JSR   BeginFault
                LDX   Culprit
                JSR   PutString
                JMP   EndFault

*--- code
Fault           JSR   BeginFault
                JMP   EndFault

*--- code
BeginFault      LDAA  #ToFault
                STAA  Channel
                JMP   PutString

*--- code
EndFault        JSR   NewLine
                LDAA  #1
                STAA  ExitStatus
                JMP   Finish

*--- code
* Negates A:B. Keeps X.
Negate16        COMA
                NEGB
                BNE   Negated16
                INCA
Negated16       RTS

*--- code
* Adds B, unsigned, to X. Keeps A and B; changes Temp.
AddToX          STX   Temp
                PSHB
                ADDB  Temp+1
                STAB  Temp+1
                BCC   AddedToX
                INC   Temp
AddedToX        PULB
                LDX   Temp
                RTS

*--- code
* Turns the carry of an unequal comparison into an order: A = -1 if set, else 1, with its flags.
Order           LDAA  #1
                BCC   Ordered
                NEGA
Ordered         RTS

*--- code
* Counts a PERFORM TIMES down.
* In: X = a signed word.  Out: Z set if no turn is left.
CountDown       LDAA  0,X
                BMI   CountedOut
                ORAA  1,X
                BEQ   CountedOut
                TST   1,X
                BNE   CountLow
                DEC   0,X
CountLow        DEC   1,X
                LDAA  #1
                RTS
CountedOut      CLRA
                RTS
