* Numeric items of each usage, to and from the number in hand.
*
* Get... takes X = descriptor. To... takes A = mode and X = descriptor, as Fit does.

*--- code
GetZoned        JSR   Describe
                ANDA  #Separate+Leading
                CMPA  #Separate+Leading
                BNE   GetZonedCopy
                LDAA  0,X
                STAA  Temp
                INX
GetZonedCopy    STS   SavedSp
                TXS
                LDX   #Buffer
                STX   First
                LDAB  Digits
GetZonedNext    PULA
                STAA  0,X
                INX
                DECB
                BNE   GetZonedNext
                PULA                    ; a trailing separate sign, if there is one
                LDS   SavedSp
                STX   Beyond
                LDAB  Flags
                BMI   GetSign
                RTS
GetSign         BITB  #Separate
                BEQ   GetEmbedded
                BITB  #Leading
                BEQ   GetSeparate
                LDAA  Temp
GetSeparate     CMPA  #$2D              ; "-"
                BEQ   GotMinus
                CMPA  #$2B              ; "+"
                BNE   GotBadSign
                RTS
GetEmbedded     DEX
                BITB  #Leading
                BEQ   GetSignByte
                LDX   First
GetSignByte     LDAA  0,X
                BITB  #HighBit
                BNE   GetHighBit
                BITB  #Overpunch
                BNE   GetOverpunch
                CMPA  #Space
                BEQ   GotPlus
                ANDA  #$BF              ; "p" to "y" are the negative digits
                SUBA  #Zero
                CMPA  #9
                BHI   GotJunk
                ADDA  #Zero
                CMPA  0,X
                BNE   GotNegative
                RTS
GotJunk         LDAA  #Zero
                STAA  0,X
GotBadSign      INC   BadSign
                RTS
GetHighBit      TSTA
                BPL   GotPlus
                ANDA  #$7F
GotNegative     STAA  0,X
GotMinus        LDAA  #$80
                STAA  Sign
GotPlus         RTS
GetOverpunch    TAB
                LDAA  #Zero
                CMPB  #$7D              ; "}"
                BEQ   GotNegative
                CMPB  #$7B              ; "{"
                BEQ   GotPositive
                SUBB  #$41              ; "A" to "I" are positive, "J" to "R" negative
                CMPB  #17
                BHI   GotPlus
                INCA
                ABA
                CMPB  #9
                BCS   GotPositive
                SUBA  #9
                BRA   GotNegative
GotPositive     STAA  0,X
                RTS

*--- code
* Spaces and zero bytes among the digits are stored as zeros.
ToZoned         JSR   Fit
                BCC   ToZonedFitted
                RTS
ToZonedFitted   LDX   First
ToZonedNext     LDAA  0,X
                ANDA  #$FF-Space
                BNE   ToZonedDigit
                LDAA  #Zero
                STAA  0,X
ToZonedDigit    INX
                CPX   Beyond
                BNE   ToZonedNext
                JMP   PutZoned

*--- code
* ToZoned, but the characters are stored as they are.
ToRaw           JSR   Fit
                BCS   PutDone
PutZoned        LDX   Desc
                LDX   0,X
                LDAA  Flags
                ANDA  #Separate+Leading
                CMPA  #Separate+Leading
                BNE   PutZonedCopy
                INX
PutZonedCopy    STS   SavedSp
                LDS   First
                DES
                LDAB  Digits
PutZonedNext    PULA
                STAA  0,X
                INX
                DECB
                BNE   PutZonedNext
                LDS   SavedSp
                LDAB  Flags
                BPL   PutDone
                BITB  #Separate
                BNE   PutWhere
                DEX
PutWhere        BITB  #Leading
                BEQ   PutSign
                LDX   Desc
                LDX   0,X
PutSign         LDAA  Sign
                BITB  #Separate
                BNE   PutSeparate
                BITB  #Overpunch
                BNE   PutOverpunch
                BITB  #HighBit
                BNE   PutBit
                LSRA
PutBit          ORAA  0,X
PutSignByte     STAA  0,X
PutDone         RTS
PutSeparate     ROLA
                LDAA  #$2B              ; "+"
                BCC   PutSignByte
                LDAA  #$2D              ; "-"
                BRA   PutSignByte
PutOverpunch    LDAB  0,X
                SUBB  #Zero
                CMPB  #9
                BHI   PutDone
                TSTA
                BEQ   PutLetter
                ADDB  #10
PutLetter       STX   Ptr
                LDX   #Overpunches
                JSR   AddToX
                LDAA  0,X
                LDX   Ptr
                BRA   PutSignByte
Overpunches     FCC   "{ABCDEFGHI}JKLMNOPQR"

*--- code
GetPacked       JSR   Describe
                JSR   Spread
                LDAB  Flags
                BITB  #Bare
                BNE   GetBare
                DEX
                STX   Beyond
                DEC   Digits
                LDAA  0,X
                TSTB
                BMI   GetPackedSign
                CMPA  #Zero+$F
                BRA   GetPackedJudge
GetPackedSign   CMPA  #Zero+$D
                BEQ   GetPackedMinus
                CMPA  #Zero+$C
GetPackedJudge  BEQ   GetPackedSize
                INC   BadSign
                BRA   GetPackedSize
GetBare         TSTB
                BPL   GetPackedSize
                LDAA  Buffer
                CMPA  #Zero
                BEQ   GetPackedSize
                CMPA  #Zero+8
                BCS   GetPackedJudge
                EORA  #Zero+$F
                STAA  BadSign
GetPackedMinus  LDAA  #$80
                STAA  Sign
GetPackedSize   LDX   Desc
                LDAB  5,X
                JMP   Resize

*--- code
ToPacked        JSR   Fit
                BCS   ToPackedDone
                LDAB  Flags
                BITB  #Bare
                BNE   ToPackedPad
                LDAA  #$F
                TSTB
                BPL   ToPackedSign
                LDAA  Sign
                ASLA
                ADCA  #$C
ToPackedSign    JSR   Append
ToPackedPad     LDX   Desc
                LDAB  3,X
                ASLB
                JSR   Resize
                LDAB  Flags
                CMPB  #Signed+Bare
                BNE   ToPackedBytes
                TST   Sign
                BPL   ToPackedBytes
                LDAA  #$F
                STAA  0,X
ToPackedBytes   LDX   Desc
                LDAB  3,X
                LDX   0,X
                JMP   Squeeze
ToPackedDone    RTS

*--- ram
Bits            RMB   8                 ; a binary magnitude, the least significant byte first
Bytes           RMB   1                 ; how many of those are in use
                RMB   10
Tens            RMB   1                 ; the last of eleven bytes of packed decimal

*--- code
* Negates Bits.
NegateBits      LDX   #Bits
                LDAB  Bytes
                CLC
NegateByte      LDAA  #0
                SBCA  0,X
                STAA  0,X
                INX
                DECB
                BNE   NegateByte
                RTS

*--- code
* Reverses the order of Bits, unless Flags says that the item has it already.
TurnBits        LDAA  Flags
                BITA  #LowFirst
                BNE   Turned
                LDX   #Bits
                LDAB  Bytes
TurnPush        LDAA  0,X
                PSHA
                INX
                DECB
                BNE   TurnPush
                LDX   #Bits
                LDAB  Bytes
TurnPull        PULA
                STAA  0,X
                INX
                DECB
                BNE   TurnPull
Turned          RTS

*--- code
* Gets a binary item's magnitude and sign.
* In: X = descriptor.  Out: Bits, Sign; B = bytes up to the highest that is not zero, or one;
* X = that byte.
Magnitude       JSR   Describe
                STAB  Bytes
                STS   SavedSp
                TXS
                LDX   #Bits
MagnitudeNext   PULA
                STAA  0,X
                INX
                DECB
                BNE   MagnitudeNext
                LDS   SavedSp
                JSR   TurnBits
                DEX
                LDAA  0,X
                ANDA  Flags
                BPL   MagnitudeTop
                LDAA  #$80
                STAA  Sign
                JSR   NegateBits
                DEX
MagnitudeTop    LDAB  Bytes
MagnitudeZero   TST   0,X
                BNE   MagnitudeDone
                CMPB  #1
                BEQ   MagnitudeDone
                DEX
                DECB
                BRA   MagnitudeZero
MagnitudeDone   RTS

*--- code
* Integer, straight from a binary item without decimal places.
* In: X = descriptor.  Out: A:B.
BinaryInteger   JSR   Magnitude
                CLRA
                CMPB  #2
                BCS   BinaryLow
                LDAA  Bits+1
                CMPB  #2
                BEQ   BinaryLow
                LDAA  #$FF
BinaryLow       LDAB  Bits
                JMP   IntegerSign

*--- code
* Makes the word in A:B, which is not negative, the number in hand.
GetWord         STAA  Bits+1
                STAB  Bits
                JSR   NoDigits
                LDX   #Bits+1
                LDAB  #2
                JMP   Decimal

*--- code
GetBinary       JSR   Magnitude
* Converts B bytes of Bits, the highest at X: for each bit, double in decimal and add it.
Decimal         STX   Ptr
                STAB  Bytes
                TBA
                LSRA
                LSRA
                ABA
                INCA
                STAA  Count             ; bytes of packed decimal that are enough
                LDX   #Tens+1
DecimalClear    DEX
                CLR   0,X
                DECA
                BNE   DecimalClear
                STX   Rest
DecimalByte     LDAA  #8
                STAA  Turns
DecimalBit      LDX   Ptr
                ASL   0,X
                LDX   #Tens
                LDAB  Count
DecimalDouble   LDAA  0,X
                ADCA  0,X
                DAA
                STAA  0,X
                DEX
                DECB
                BNE   DecimalDouble
                DEC   Turns
                BNE   DecimalBit
                LDX   Ptr
                DEX
                STX   Ptr
                DEC   Bytes
                BNE   DecimalByte
                LDX   Rest
                LDAB  Count
                JMP   Spread

*--- code
* An unlimited item's descriptor gives 38 digits; its range is checked here.
ToBinary        JSR   Fit
                BCC   ToBinaryFitted
                RTS
ToBinaryFitted  LDX   Desc
                LDAB  3,X
                STAB  Bytes
                LDX   #Bits
                CLRA
                STAA  Excess
                JSR   Fill
                JSR   Significant
                BEQ   ToBinaryStore
ToBinaryDigit   STX   First
                LDAB  0,X
                ANDB  #$0F
                JSR   TenfoldBits
                ORAB  Excess
                STAB  Excess
                LDX   First
                INX
                CPX   Beyond
                BNE   ToBinaryDigit
                LDAA  Mode
                BITA  #Wrapping
                BNE   ToBinarySign
                LDAA  Flags
                BPL   ToBinaryRange
ToBinarySign    TST   Sign
                BPL   ToBinaryTop
                JSR   NegateBits
ToBinaryTop     LDX   #Bits-1
                LDAB  Bytes
                JSR   AddToX
                LDAA  0,X
                EORA  Sign
                ANDA  Flags
                BMI   ToBinaryLarge
ToBinaryRange   LDAA  Excess
                BEQ   ToBinaryStore
ToBinaryLarge   JSR   TooLarge
                BCS   ToBinaryDone
ToBinaryStore   JSR   TurnBits
                LDX   Desc
                LDX   0,X
                LDAB  Bytes
                STS   SavedSp
                LDS   #Bits-1
ToBinaryNext    PULA
                STAA  0,X
                INX
                DECB
                BNE   ToBinaryNext
                LDS   SavedSp
ToBinaryDone    RTS

*--- code
* Multiplies Bits by ten and adds B.  Out: B = the carry.
TenfoldBits     LDX   #Bits
                LDAA  Bytes
                STAA  Turns
TenfoldByte     STAB  Temp
                LDAA  0,X
                CLRB
                ASLA
                ROLB
                ASLA
                ROLB
                ADDA  0,X
                ADCB  #0
                ASLA
                ROLB
                ADDA  Temp
                ADCB  #0
                STAA  0,X
                INX
                DEC   Turns
                BNE   TenfoldByte
                RTS

*--- code
* Adds one digit to an unsigned DISPLAY item, in place. What does not fit is lost.
* In: A = the digit; X = address of the item's last byte; B = its size.
StepZoned       STAB  Turns
StepZonedNext   LDAB  0,X
                ANDB  #$0F
                STAB  Temp
                ADDA  Temp
                DAA
                TAB
                ANDB  #$0F
                ORAB  #Zero
                STAB  0,X
                LSRA
                LSRA
                LSRA
                LSRA
                DEX
                DEC   Turns
                BNE   StepZonedNext
                RTS
