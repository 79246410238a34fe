* Moves and comparisons of text.

*--- code
* Copies between fixed addresses, at 20 cycles a byte.
* After the call: FDB source-1,receiver  FCB bytes
Copy            TSX
                LDX   0,X
                STS   SavedSp
                LDS   0,X
                LDAB  4,X
                LDX   2,X
CopyNext        PULA
                STAA  0,X
                INX
                DECB
                BNE   CopyNext
                LDS   SavedSp
                TSX
                LDX   0,X
                INS
                INS
                JMP   5,X

*--- code
* Copies between fixed addresses, then adds spaces.
* After the call: FDB source-1,receiver  FCB bytes,spaces
CopyPad         TSX
                LDX   0,X
                STS   SavedSp
                LDS   0,X
                LDAB  5,X
                STAB  Turns
                LDAB  4,X
                LDX   2,X
CopyPadNext     PULA
                STAA  0,X
                INX
                DECB
                BNE   CopyPadNext
                LDAB  Turns
                LDAA  #Space
CopyPadSpace    STAA  0,X
                INX
                DECB
                BNE   CopyPadSpace
                LDS   SavedSp
                TSX
                LDX   0,X
                INS
                INS
                JMP   6,X

*--- code
* Stores spaces (Blank) or A (Fill).
* In: X = address; B = bytes, at least one.  Out: X = the address after them.
Blank           LDAA  #Space
Fill            STAA  0,X
                INX
                DECB
                BNE   Fill
                RTS

*--- code
* Copies Count bytes from Src, forwards.
* In: X = receiving address.  Out: X = the address after them.
CopyBytes       STS   SavedSp
                LDS   Src
                DES
                LDAB  Count+1
                BEQ   CopyPage
CopyByte        PULA
                STAA  0,X
                INX
                DECB
                BNE   CopyByte
CopyPage        DEC   Count
                BPL   CopyByte
                LDS   SavedSp
                RTS

*--- code
* Stores A in Rest bytes, if that is more than none.
* In: X = address.  Out: X = the address after them.
FillRest        TST   Rest
                BMI   Filled
                LDAB  Rest+1
                BEQ   FillPage
FillByte        STAA  0,X
                INX
                DECB
                BNE   FillByte
FillPage        DEC   Rest
                BPL   FillByte
Filled          RTS

*--- code
* Chooses the sending text.
* In: X = descriptor.  Out: Src, SrcLen. Keeps A.
Source          LDAB  2,X
                STAB  SrcLen
                LDAB  3,X
                STAB  SrcLen+1
                LDX   0,X
                STX   Src
                RTS

*--- code
* Chooses the receiving text.
* In: X = descriptor.  Out: Dst and X; DstLen. Keeps A.
Target          LDAB  2,X
                STAB  DstLen
                LDAB  3,X
                STAB  DstLen+1
                LDX   0,X
                STX   Dst
                RTS

*--- code
* Takes the next byte of the sending text.
* Out: A = the byte; or a space, with carry set, if none is left. Keeps B.
Take            LDX   SrcLen
                BEQ   TakeNone
                DEX
                STX   SrcLen
                LDX   Src
                LDAA  0,X
                INX
                STX   Src
                CLC
                RTS
TakeNone        LDAA  #Space
                SEC
                RTS

*--- code
* Drops the spaces at the end of the sending text.
TrimSource      LDAA  Src
                LDAB  Src+1
                ADDB  SrcLen+1
                ADCA  SrcLen
                STAA  Ptr
                STAB  Ptr+1
                LDX   Ptr
                LDAA  #Space
TrimNext        CPX   Src
                BEQ   TrimEnd
                DEX
                CMPA  0,X
                BEQ   TrimNext
                INX
TrimEnd         STX   Ptr
                LDAA  Ptr
                LDAB  Ptr+1
                SUBB  Src+1
                SBCA  Src
                STAA  SrcLen
                STAB  SrcLen+1
                RTS

*--- code
* Out: Count = the lesser of SrcLen and DstLen; Rest = DstLen - SrcLen; X = Dst.
Shorter         LDX   SrcLen
                LDAA  DstLen
                LDAB  DstLen+1
                SUBB  SrcLen+1
                SBCA  SrcLen
                STAA  Rest
                STAB  Rest+1
                BCC   ShorterKnown
                LDX   DstLen
ShorterKnown    STX   Count
                LDX   Dst
                RTS

*--- code
* Moves the sending text, cut or padded with spaces on the right.
* In: X = receiver.
Move            JSR   Target
                JSR   Shorter
                JSR   CopyBytes
                LDAA  #Space
                JMP   FillRest

*--- code
* Moves the sending text, cut or padded with spaces on the left.
* In: X = receiver.
MoveRight       JSR   Target
                JSR   Shorter
                TST   Rest
                BPL   MoveRightPad
                LDAA  Src
                LDAB  Src+1
                SUBB  Rest+1
                SBCA  Rest
                STAA  Src
                STAB  Src+1
MoveRightPad    LDAA  #Space
                JSR   FillRest
                JMP   CopyBytes

*--- code
* Stores one byte throughout an item.
* In: A = the byte; X = receiver.
MoveAll         JSR   Target
                LDX   DstLen
                STX   Rest
                LDX   Dst
                JMP   FillRest

*--- code
* Compares the sending text with another, the shorter being padded with spaces.
* In: X = the other.  Out: A = -1, 0 or 1, with its flags.
Compare         JSR   Target
                JSR   Shorter
                STS   SavedSp
                LDS   Src
                DES
                LDAB  Count+1
                BEQ   ComparePage
CompareByte     PULA
                CMPA  0,X
                BNE   CompareDiffer
                INX
                DECB
                BNE   CompareByte
ComparePage     DEC   Count
                BPL   CompareByte
                LDAA  Rest
                BPL   CompareRight
                TSX
                LDS   SavedSp
                LDAB  Rest+1
                JSR   Negate16
                STAA  Rest
                STAB  Rest+1
                LDAA  #Space
                JMP   Against
CompareRight    LDS   SavedSp
                LDAA  #Space
                JSR   Against
                NEGA
                RTS
CompareDiffer   LDS   SavedSp
                JMP   Order

*--- code
* Compares an item with one byte, repeated.
* In: A = the byte; X = descriptor.  Out: A = -1, 0 or 1, with its flags.
CompareAll      JSR   Target
                LDX   DstLen
                STX   Rest
                LDX   Dst
* The same for Rest bytes at address X.
Against         LDAB  Rest+1
                BEQ   AgainstPage
AgainstByte     CMPA  0,X
                BNE   AgainstDiffer
                INX
                DECB
                BNE   AgainstByte
AgainstPage     DEC   Rest
                BPL   AgainstByte
                CLRA
                RTS
AgainstDiffer   JSR   Order
                NEGA
                RTS

*--- ram
Weights         RMB   2                 ; the 256 places of the collating sequence in use

*--- code
* Compare, by the collating sequence at Weights.
Collate         JSR   Target
CollateNext     LDAA  SrcLen
                ORAA  SrcLen+1
                ORAA  DstLen
                ORAA  DstLen+1
                BEQ   Collated
                JSR   Take
                TAB
                BSR   Weigh
                TBA
                LDAB  #Space
                LDX   DstLen
                BEQ   CollatePad
                DEX
                STX   DstLen
                LDX   Dst
                LDAB  0,X
                INX
                STX   Dst
CollatePad      BSR   Weigh
                CBA
                BEQ   CollateNext
                JMP   Order
Weigh           LDX   Weights
                JSR   AddToX
                LDAB  0,X
Collated        RTS

*--- code
* A class condition on the sending text.
* In: X = a count of ranges, and the first and last byte of each.
* Out: Z set if every byte is in one of them.
InClass         STX   Ptr
InClassByte     JSR   Take
                BCS   InClassAll
                LDX   Ptr
                LDAB  0,X
InClassRange    CMPA  1,X
                BCS   InClassMiss
                CMPA  2,X
                BLS   InClassByte
InClassMiss     INX
                INX
                DECB
                BNE   InClassRange
                INCB
                RTS
InClassAll      CLRA
                RTS
