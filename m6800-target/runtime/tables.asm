* Subscripts, reference modification and LINKAGE items.
*
* An item whose place is known only at run time gets a descriptor in RAM, a slot. Each routine takes
* a block that starts with the slot's address.

*--- code
* Fills a slot from a constant descriptor.
* In: X = slot, descriptor.
Locate          STS   SavedSp
                LDS   2,X
                DES
                LDX   0,X
                LDAB  #DescSize
LocateNext      PULA
                STAA  0,X
                INX
                DECB
                BNE   LocateNext
                LDS   SavedSp
                RTS

*--- code
* Moves a slot to an element of a table.
* In: A:B = subscript; X = slot, name, elements, bytes in each.
Subscript       SUBB  #1
                SBCA  #0
                STAA  Count
                STAB  Count+1
                SUBB  5,X
                SBCA  4,X
                BCC   SubscriptBad
                LDAA  6,X
                LDAB  7,X
                STAA  Temp
                STAB  Temp+1
                LDX   0,X
                LDAA  0,X
                LDAB  1,X
SubscriptBit    LSR   Count
                ROR   Count+1
                BCC   SubscriptZero
                ADDB  Temp+1
                ADCA  Temp
SubscriptZero   ASL   Temp+1
                ROL   Temp
                TST   Count+1
                BNE   SubscriptBit
                TST   Count
                BNE   SubscriptBit
                STAA  0,X
                STAB  1,X
                RTS
SubscriptBad    LDX   2,X
                STX   Culprit
                LDX   #SubscriptText
                JMP   FaultAbout
SubscriptText   FCC   "a subscript is out of range for "
                FCB   0

*--- code
* Reference modification: drops the bytes before a position.
* In: A:B = position; X = slot, name.
SliceFrom       STX   Desc
                LDX   0,X
                SUBB  #1
                SBCA  #0
                STAA  Temp
                STAB  Temp+1
                ADDB  1,X
                ADCA  0,X
                STAA  0,X
                STAB  1,X
                LDAA  2,X
                LDAB  3,X
                SUBB  Temp+1
                SBCA  Temp
                BCS   SliceOutside
                STAA  2,X
                STAB  3,X
                LDX   2,X
                BEQ   SliceOutside
                RTS
* Reference modification: keeps a number of bytes.
* In: A:B = length; X = slot, name.
SliceLength     STX   Desc
                LDX   0,X
                CMPA  2,X
                BNE   SliceJudge
                CMPB  3,X
SliceJudge      BHI   SliceOutside
                STAA  2,X
                STAB  3,X
                RTS
SliceOutside    LDX   Desc
                LDX   2,X
                STX   Culprit
                LDX   #SliceText
                JMP   FaultAbout
SliceText       FCC   "reference modification is outside "
                FCB   0

*--- code
* Adds the address of an argument to a slot, which holds an offset into it.
* In: X = slot, name, the word that holds the address.
Rebase          STX   Desc
                LDX   4,X
                LDAA  0,X
                BEQ   RebaseBad         ; no item lies in page zero
                LDAB  1,X
                LDX   Desc
                LDX   0,X
                ADDB  1,X
                ADCA  0,X
                STAA  0,X
                STAB  1,X
                RTS
RebaseBad       LDX   Desc
                LDX   2,X
                STX   Culprit
                LDX   #RebaseText
                JMP   FaultAbout
RebaseText      FCC   "no argument was passed for "
                FCB   0

*--- code
* Adds a signed word to an index, which is four bytes, the least significant first.
* In: A:B = the word; X = the index.
StepIndex       ADDB  0,X
                STAB  0,X
                TAB
                ADCA  1,X
                STAA  1,X
                TPA
                ASLB
                LDAB  #0
                SBCB  #0                ; the word's sign, extended
                TAP
                TBA
                ADCA  2,X
                STAA  2,X
                ADCB  3,X
                STAB  3,X
                RTS

*--- code
* Stores a word that is not negative in an index.
* In: A:B = the word; X = the index.
SetIndex        STAB  0,X
                STAA  1,X
                CLR   2,X
                CLR   3,X
                RTS
