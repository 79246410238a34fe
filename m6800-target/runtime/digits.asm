* The number in hand: a string of ASCII digits with a scale and a sign.
*
* A numeric MOVE gets an item's digits, fits them to the receiver, and puts them in its usage.
* Arithmetic passes through here on its way into and out of the registers.

*--- equates
Rounding        EQU   $07               ; the mode of a store: see Round
Wrapping        EQU   $10               ; an unsigned binary item takes a negative value modulo its size
Exactly         EQU   $20               ; a lost decimal place is a size error too
KeepSign        EQU   $40               ; a zero keeps its minus sign
Checked         EQU   $80               ; a size error leaves the receiver alone

*--- page zero
First           RMB   2                 ; the first digit
Beyond          RMB   2                 ; the byte after the last
Digits          RMB   1                 ; how many
Scale           RMB   1
Sign            RMB   1                 ; $80 is minus
Flags           RMB   1                 ; of the descriptor last used
Mode            RMB   1
Guard           RMB   1                 ; the first digit dropped on the right
Sticky          RMB   1                 ; not zero if any after it was not
Excess          RMB   1                 ; not zero if the value did not fit
BadSign         RMB   1                 ; not zero if the item's sign was none of the valid ones
SizeError       RMB   1                 ; set by any size error; a statement that cares clears it first

*--- ram
                RMB   44                ; room for leading zeros
Buffer          RMB   240

*--- code
* Starts a number from an item's description.
* In: X = descriptor.  Out: X = the item's address; A = its flags; B = its size; Desc.
Describe        STX   Desc
                LDAA  5,X
                STAA  Digits
                LDAA  6,X
                STAA  Scale
                CLRA
                STAA  Sign
                STAA  BadSign
                LDAB  3,X
                LDAA  4,X
                STAA  Flags
                LDX   0,X
                RTS

*--- code
* Starts a number with no digits.
NoDigits        LDX   #Buffer
                STX   First
                STX   Beyond
                CLRA
                STAA  Digits
                STAA  Scale
                STAA  Sign
                RTS

*--- code
* Adds the digit in A at the end. Keeps A and B.
Append          LDX   Beyond
                STAA  0,X
                INX
                STX   Beyond
                INC   Digits
                RTS

*--- code
* Gives the number B decimal places, by adding zeros or dropping digits.
* Out: Guard, Sticky. A space counts as a zero.
Rescale         CLRA
                STAA  Guard
                STAA  Sticky
                LDAA  Scale
                STAB  Scale
                LDX   Beyond
                SBA
                BEQ   Rescaled
                BGT   RescaleDown
                NEGA
                TAB
                ADDA  Digits
                STAA  Digits
                LDAA  #Zero
                JSR   Fill
                BRA   Rescaled
RescaleDown     TAB
RescaleDrop     LDAA  Guard
                ORAA  Sticky
                STAA  Sticky
                LDAA  Digits
                BEQ   RescaleGuard
                DEC   Digits
                DEX
                LDAA  0,X
                EORA  #Zero
                CMPA  #Zero-Space
                BNE   RescaleGuard
                CLRA
RescaleGuard    STAA  Guard
                DECB
                BNE   RescaleDrop
Rescaled        STX   Beyond
                RTS

*--- code
* Gives the number B digits (Widen: one more), by adding zeros or dropping digits on the left.
* Out: Excess.
Widen           LDAB  Digits
                INCB
Resize          CLR   Excess
                LDAA  Digits
                STAB  Digits
                LDX   First
                SBA
                BEQ   Resized
                TAB
                BCC   ResizeDrop
                LDAA  #Zero
ResizeAdd       DEX
                STAA  0,X
                INCB
                BNE   ResizeAdd
                BRA   Resized
ResizeDrop      LDAA  0,X
                ORAA  #Zero-Space
                CMPA  #Zero
                BEQ   ResizeNext
                STAB  Excess
ResizeNext      INX
                DECB
                BNE   ResizeDrop
Resized         STX   First
                RTS

*--- code
* Makes every character a digit. One that is none counts as its low four bits, and carries.
Normalise       JSR   Widen
                LDX   Beyond
                CLRB
NormaliseNext   DEX
                LDAA  0,X
                ANDA  #$0F
                ABA
                CLRB
                CMPA  #10
                BCS   NormaliseDigit
                SUBA  #10
                INCB
NormaliseDigit  ORAA  #Zero
                STAA  0,X
                CPX   First
                BNE   NormaliseNext
                RTS

*--- code
* Finds the first digit that is not zero.
* Out: X = its address; B = digits from there on, with its flags.
Significant     LDX   First
                LDAB  Digits
                BEQ   SignificantEnd
SignificantNext LDAA  0,X
                ANDA  #$0F
                BNE   SignificantEnd
                INX
                DECB
                BNE   SignificantNext
SignificantEnd  RTS

*--- code
* Rounds by Guard and Sticky.
* In: A = 1 halves away from zero, 2 halves to even, 3 halves towards zero, 4 away from zero,
*     5 upwards, 6 downwards, 7 prohibited.
* Out: carry set if rounding is needed and prohibited.
Round           LDAB  Guard
                ORAB  Sticky
                BEQ   Rounded
                CMPA  #4
                BEQ   RoundAway
                BHI   RoundDirected
                LDAB  Guard
                CMPB  #5
                BCS   Rounded
                BHI   RoundAway
                LDAB  Sticky
                BNE   RoundAway
                CMPA  #2
                BCS   RoundAway
                BHI   Rounded
                JSR   Widen
                LDX   Beyond
                DEX
                LDAA  0,X
                LSRA
                BCC   Rounded
RoundAway       JSR   Widen
                LDX   Beyond
RoundCarry      DEX
                INC   0,X
                LDAA  0,X
                CMPA  #Zero+10
                BCS   Rounded
                LDAA  #Zero
                STAA  0,X
                BRA   RoundCarry
RoundDirected   CMPA  #7
                BEQ   RoundRefused
                LDAB  Sign
                ASLB
                ADCA  #0                ; odd for upwards and positive, or downwards and negative
                LSRA
                BCS   RoundAway
Rounded         CLC
                RTS
RoundRefused    SEC
                RTS

*--- code
* Fits the number to a receiver's digits and scale.
* In: A = mode; X = receiver.  Out: carry set if it must not be stored; Desc, Flags, SizeError.
Fit             STAA  Mode
                STX   Desc
                LDAA  4,X
                STAA  Flags
                LDAB  6,X
                JSR   Rescale
                LDAA  Mode
                ANDA  #Rounding
                BEQ   FitSign
                JSR   Round
                BCS   Refuse
FitSign         LDAA  Sign
                BEQ   FitSize
                LDAA  Mode
                BITA  #KeepSign
                BNE   FitSize
                JSR   Significant
                BNE   FitSize
                CLR   Sign
FitSize         LDX   Desc
                LDAB  5,X
                JSR   Resize
                LDAA  Excess
                BNE   TooLarge
                LDAA  Mode
                BITA  #Exactly
                BEQ   Fitted
                LDAA  Guard
                ORAA  Sticky
                BNE   TooLarge
Fitted          CLC
                RTS
* Notes a size error.  Out: carry set if Mode says not to store.
TooLarge        LDAA  #1
                STAA  SizeError
                LDAA  Mode
                ASLA
                RTS
* Notes a size error after which nothing is stored.  Out: carry set.
Refuse          LDAA  #1
                STAA  SizeError
                SEC
                RTS

*--- code
* Spreads packed decimal into digits, without touching Scale or Sign.
* In: X = address; B = bytes.
Spread          STS   SavedSp
                TXS
                LDX   #Buffer
                STX   First
                TBA
                ASLA
                STAA  Digits
                STAB  Turns
                TSTB
                BEQ   SpreadDone
SpreadByte      PULA
                TAB
                LSRA
                LSRA
                LSRA
                LSRA
                ORAA  #Zero
                STAA  0,X
                ANDB  #$0F
                ORAB  #Zero
                STAB  1,X
                INX
                INX
                DEC   Turns
                BNE   SpreadByte
SpreadDone      STX   Beyond
                LDS   SavedSp
                RTS

*--- code
* Packs the digits, two to a byte.
* In: X = address; B = bytes, at least one.
Squeeze         STS   SavedSp
                LDS   First
                DES
                STAB  Turns
SqueezeByte     PULA
                ASLA
                ASLA
                ASLA
                ASLA
                PULB
                ANDB  #$0F
                ABA
                STAA  0,X
                INX
                DEC   Turns
                BNE   SqueezeByte
                LDS   SavedSp
                RTS

*--- code
* The number's integer part, for subscripts and counts. Past 32,256 either way it stays there.
* Out: A:B.
Integer         LDAB  Scale
                BEQ   IntegerWhole
                CLRB
                JSR   Rescale
IntegerWhole    JSR   Significant
                STAB  Turns
                CLRA
                TSTB
                BEQ   IntegerDone
                CLRB
                BRA   IntegerAdd
IntegerNext     CMPA  #$0C
                BHI   IntegerLarge
                ASLB
                ROLA
                STAA  Temp
                STAB  Temp+1
                ASLB
                ROLA
                ASLB
                ROLA
                ADDB  Temp+1
                ADCA  Temp
IntegerAdd      PSHA
                LDAA  0,X
                ANDA  #$0F
                ABA
                TAB
                PULA
                ADCA  #0
                INX
                DEC   Turns
                BNE   IntegerNext
* Limits the magnitude in A:B and gives it Sign.
IntegerSign     CMPA  #$7E
                BCS   IntegerSmall
IntegerLarge    LDAA  #$7E
                CLRB
IntegerSmall    TST   Sign
                BPL   IntegerDone
                JMP   Negate16
IntegerDone     RTS

*--- code
* Out: Z set if the item last got had a valid sign, and only digits.
ValidDigits     LDAA  BadSign
                BNE   Validated
                LDX   First
ValidNext       LDAA  0,X
                SUBA  #Zero
                CMPA  #9
                BHI   Validated
                INX
                CPX   Beyond
                BNE   ValidNext
Validated       RTS
