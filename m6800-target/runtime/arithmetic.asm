* Exact decimal arithmetic, on two registers of packed decimal.
*
* A register is known by the address of its last byte. After that come the number of bytes in use,
* the sign, the scale and a flaw. The bytes before those in use are always zero. The compiler has
* proved that no value outgrows a register. Every routine here changes the number in hand.

*--- equates
RegisterSize    EQU   85
Doubtful        EQU   $01               ; flaws: a size error only where one is checked for
Undefined       EQU   $80               ; a division by zero

*--- page zero
Register        RMB   2                 ; the one being worked on
Nibble          RMB   1

*--- ram
                RMB   80
Acc             RMB   1                 ; the accumulator
AccLen          RMB   1
AccSign         RMB   1
AccScale        RMB   1
AccFlaw         RMB   1
                RMB   80
Opd             RMB   1                 ; the operand, RegisterSize bytes further on
OpdLen          RMB   1
OpdSign         RMB   1
OpdScale        RMB   1
OpdFlaw         RMB   1

*--- code
* Zeroes a register's digits.
* In: X = register.  Out: Register. Keeps X.
Clear           STX   Register
                LDAB  1,X
                BEQ   Cleared
                CLR   1,X
ClearByte       CLR   0,X
                DEX
                DECB
                BNE   ClearByte
                LDX   Register
Cleared         RTS

*--- code
* In: X = register.  Out: X = its first byte in use; B = bytes in use; Register.
Top             STX   Register
                LDAB  1,X
                LDAA  Register+1
                SBA
                STAA  Temp+1
                LDAA  Register
                SBCA  #0
                STAA  Temp
                LDX   Temp
                INX
                RTS

*--- code
* Drops a register's leading zero bytes. Zero has no sign.
* In: X = register.
Trim            JSR   Top
TrimByte        TST   0,X
                BNE   Trimmed
                INX
                DECB
                BNE   TrimByte
                LDX   Register
                CLR   2,X
Trimmed         LDX   Register
                STAB  1,X
                RTS

*--- code
* Puts the number in hand in the accumulator (Load) or the operand (Operand).
Load            LDX   #Acc
                BRA   LoadRegister
Operand         LDX   #Opd
LoadRegister    CLR   4,X
* Puts it in the register at X, whose flaw stays.
Pack            JSR   Clear
                LDAA  Scale
                STAA  3,X
                CLR   2,X
                JSR   Significant
                BEQ   Packed
                STX   First
                STAB  Digits
                LSRB
                BCC   PackEven
                JSR   Widen
PackEven        LDAB  Digits
                LSRB
                LDX   Register
                STAB  1,X
                LDAA  Sign
                STAA  2,X
                JSR   Top
                JSR   Squeeze
                LDX   Register          ; a byte that was no digit counts as its low four bits, so carry its tens
                INC   1,X
                LDAB  1,X
                CLC
PackAdjust      LDAA  0,X
                ADCA  #0
                DAA
                STAA  0,X
                DEX
                DECB
                BNE   PackAdjust
                TSTA
                BNE   Packed
                LDX   Register
                DEC   1,X
Packed          RTS

*--- code
* Makes the register at X the number in hand.  Out: Register.
Unpack          LDAA  2,X
                STAA  Sign
                LDAA  3,X
                STAA  Scale
                JSR   Top
                JMP   Spread

*--- code
* Gives the accumulator (Truncate) or the register at X (Align) B decimal places.
Truncate        LDX   #Acc
Align           PSHB
                JSR   Unpack
                PULB
                JSR   Rescale
                LDX   Register
                JMP   Pack

*--- code
* Makes the accumulator the number in hand, for a store. Keeps A = mode and X = receiver.
* Out: carry set if there is nothing to store.
Result          PSHA
                STX   Desc
                LDX   #Acc
                JSR   Unpack
                PULA
                TAB
                ANDB  #Checked
                BEQ   ResultFlaw
                LDAB  #Doubtful
ResultFlaw      ORAB  #Undefined
                ANDB  AccFlaw
                BEQ   ResultGood
                JMP   Refuse
ResultGood      LDX   Desc
                CLC
                RTS

*--- code
* Copies the accumulator to the register at X.
Save            STX   Ptr
                LDX   #Acc
                JMP   Assign

*--- code
* Copies the register at X to the accumulator (Restore) or the operand (Recall).
Restore         STX   Count
                LDX   #Acc
                BRA   RecallInto
Recall          STX   Count
                LDX   #Opd
RecallInto      STX   Ptr
                LDX   Count
                JMP   Assign

*--- code
* Copies the register at X to the one at Ptr.
Assign          STX   Count
                LDX   Ptr
                JSR   Clear
                LDX   Count
                LDAB  1,X
                LDX   Ptr
                STAB  1,X
                JSR   Top
                STX   Ptr
                LDX   Count
                JSR   Top
                ADDB  #4
                STS   SavedSp
                TXS
                LDX   Ptr
AssignByte      PULA
                STAA  0,X
                INX
                DECB
                BNE   AssignByte
                LDS   SavedSp
                RTS

*--- code
* Changes the accumulator's sign.
Negate          LDAA  AccLen
                BEQ   Negated
                LDAA  AccSign
                EORA  #$80
                STAA  AccSign
Negated         RTS

*--- code
* Adds the operand's digits to the accumulator's, over AccLen bytes.
AddDigits       LDX   #Acc
                LDAB  AccLen
                CLC
AddByte         LDAA  0,X
                ADCA  RegisterSize,X
                DAA
                STAA  0,X
                DEX
                DECB
                BNE   AddByte
                RTS

*--- code
* Subtracts them. DAA corrects only additions, so this adds the ten's complement.
* Out: carry set unless the result is below zero.
SubtractDigits  LDX   #Acc
                LDAB  AccLen
                SEC
SubtractByte    LDAA  #$99
                ADCA  #0
                SUBA  RegisterSize,X
                ADDA  0,X
                DAA
                STAA  0,X
                DEX
                DECB
                BNE   SubtractByte
                RTS

*--- code
* Multiplies the accumulator's digits by ten and adds A, over AccLen bytes.
Tenfold         STAA  Nibble
                LDX   #Acc
                LDAA  AccLen
                STAA  Turns
TenfoldPair     LDAA  0,X
                CLRB
                ASLA
                ROLB
                ASLA
                ROLB
                ASLA
                ROLB
                ASLA
                ROLB
                ORAA  Nibble
                STAA  0,X
                STAB  Nibble
                DEX
                DEC   Turns
                BNE   TenfoldPair
                RTS

*--- code
* The accumulator inherits the operand's flaw.
Inherit         LDAA  OpdFlaw
                ORAA  AccFlaw
                STAA  AccFlaw
                RTS

*--- code
* Takes the operand from the accumulator, or adds it. Both change the operand.
Subtract        LDAA  OpdSign
                EORA  #$80
                STAA  OpdSign
Add             JSR   Inherit
                LDAB  OpdScale
                LDX   #Acc
                CMPB  AccScale
                BEQ   AddAligned
                BGT   AddAlign
                LDAB  AccScale
                LDX   #Opd
AddAlign        JSR   Align
AddAligned      LDAB  AccLen
                CMPB  OpdLen
                BCC   AddWidth
                LDAB  OpdLen
AddWidth        INCB
                STAB  AccLen
                LDAA  AccSign
                CMPA  OpdSign
                BNE   AddUnlike
                JSR   AddDigits
                BRA   Added
AddUnlike       JSR   SubtractDigits
                BCS   Added
                LDX   #Acc
                LDAB  AccLen
                SEC
AddComplement   LDAA  #$99
                ADCA  #0
                SUBA  0,X
                ADDA  #0
                DAA
                STAA  0,X
                DEX
                DECB
                BNE   AddComplement
                LDAA  OpdSign
                STAA  AccSign
Added           LDX   #Acc
                JMP   Trim

*--- code
* Compares the accumulator with the operand. An undefined value is greater than any other.
* Out: A = -1, 0 or 1, with its flags.
CompareNumbers  LDAA  AccFlaw
                ANDA  #Undefined
                LDAB  OpdFlaw
                ANDB  #Undefined
                CBA
                BNE   NumbersDiffer
                TSTA
                BNE   NumbersEqual
                JSR   Subtract
                LDAA  AccLen
                BEQ   NumbersEqual
                LDAA  AccSign
                ASLA
NumbersDiffer   JMP   Order
NumbersEqual    CLRA
                RTS

*--- code
* Multiplies the accumulator by the operand, a digit at a time.
Multiply        JSR   Inherit
                LDX   #Acc
                JSR   Unpack
                LDAA  Sign
                EORA  OpdSign
                STAA  AccSign
                LDAA  Scale
                ADDA  OpdScale
                STAA  AccScale
                LDX   #Acc
                JSR   Clear
                LDAA  OpdLen
                INCA
                STAA  AccLen
                JSR   Significant
                BEQ   Multiplied
                STAB  Digits
                BRA   MultiplyDigit
MultiplyNext    STX   First
                LDAA  Digits
                LSRA
                BCS   MultiplyShift
                INC   AccLen            ; the product grows by a byte for every two digits
MultiplyShift   CLRA
                JSR   Tenfold
                LDX   First
MultiplyDigit   STX   First
                LDAA  0,X
                ANDA  #$0F
                BEQ   MultiplyOn
                STAA  Count
MultiplyAdd     JSR   AddDigits
                DEC   Count
                BNE   MultiplyAdd
MultiplyOn      LDX   First
                INX
                DEC   Digits
                BNE   MultiplyNext
Multiplied      LDX   #Acc
                JMP   Trim

*--- code
* Divides the accumulator by the operand. Quotient keeps 38 more places than their scales imply.
Quotient        LDAB  AccScale
                SUBB  OpdScale
                BGE   QuotientPlaces
                CLRB
QuotientPlaces  ADDB  #38
* Divide cuts the quotient at B decimal places.
Divide          JSR   Inherit
                LDAA  OpdLen
                BNE   DivideStart
                LDAA  #Undefined
                STAA  AccFlaw
                RTS
DivideStart     PSHB
                LDX   #Acc
                JSR   Unpack
                PULB
                PSHB
                ADDB  OpdScale
                JSR   Rescale
                PULB
                STAB  Scale
                LDAA  Sign
                EORA  OpdSign
                STAA  Sign
                LDX   #Acc
                JSR   Clear             ; it now holds the remainder, and each digit in hand gives way to the quotient's
                LDAA  OpdLen
                INCA
                STAA  AccLen
                JSR   Significant
                BEQ   Divided
DivideDigit     STX   Ptr
                LDAA  0,X
                ANDA  #$0F
                JSR   Tenfold
                LDAA  #Zero-1
                STAA  Count
DivideAgain     INC   Count
                JSR   SubtractDigits
                BCS   DivideAgain
                JSR   AddDigits
                LDX   Ptr
                LDAA  Count
                STAA  0,X
                INX
                CPX   Beyond
                BNE   DivideDigit
Divided         LDX   #Acc
                JMP   Pack

*--- ram
Exponent        RMB   2
PowerTurns      RMB   2
                RMB   80
Base            RMB   5                 ; a register

*--- code
* Raises the accumulator to the power A:B.
Power           STAA  Exponent
                STAB  Exponent+1
                TSTA
                BPL   PowerCount
                JSR   Negate16
PowerCount      STAA  PowerTurns
                STAB  PowerTurns+1
                LDX   #Base
                JSR   Save
                BSR   PowerOne
                LDX   #Base
                JSR   Recall
                JSR   Inherit
                LDX   Exponent
                BNE   PowerNext
                LDAA  OpdLen
                BNE   Powered
                INC   AccFlaw           ; zero to the power of zero is Doubtful
Powered         RTS
PowerAgain      JSR   Multiply
PowerNext       LDX   #PowerTurns
                JSR   CountDown
                BNE   PowerAgain
                LDAA  Exponent
                BPL   Powered
                LDX   #Opd
                JSR   Save
                BSR   PowerOne
                JMP   Quotient
PowerOne        JSR   NoDigits
                LDAA  #Zero+1
                JSR   Append
                JMP   Load

*--- page zero
Addend          RMB   20                ; for the packed additions that the compiler writes out
