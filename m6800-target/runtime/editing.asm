* Editing, and numbers read from text.
*
* A numeric edit pattern:
*   0, 2  templates for a positive and a negative value, with a zero byte for each digit
*   4     what zero looks like
*   6, 7  the first position that suppression takes, and the first it never does (0: none)
*   8     the fill character
*   9, 10 the floating character for a positive and a negative value (0: none)
*   11    the decimal point, or 0 if only the templates tell where the digits are
*   12    the letter that shows a negative value besides "-"

*--- code
* In: A = mode; X = receiver.
ToEdited        JSR   Fit
                BCC   EditFitted
                RTS
EditFitted      JSR   Significant
                STX   Rest
                LDX   Desc
                JSR   Target
                LDX   Desc
                LDX   7,X
                STX   Desc
                LDX   Rest
                CPX   Beyond
                BNE   EditDigits
                LDX   Desc
                LDX   4,X
                STX   Src
                LDX   DstLen
                STX   Count
                LDX   Dst
                JMP   CopyBytes
EditDigits      LDX   Desc
                LDAA  7,X
                STAA  Count             ; where the first character is shown
                TST   Sign
                BPL   EditTemplate
                INX
                INX
EditTemplate    STS   SavedSp
                LDS   0,X
                DES
                CLRB
                LDX   Dst
EditNext        PULA
                TSTA
                BNE   EditPut
                STX   Ptr
                LDX   First
                CPX   Rest
                BNE   EditDigit
                CMPB  Count
                BCC   EditDigit
                STAB  Count
EditDigit       LDAA  0,X
                ANDA  #$0F
                ORAA  #Zero
                INX
                STX   First
                LDX   Ptr
EditPut         STAA  0,X
                INX
                INCB
                CMPB  DstLen+1
                BNE   EditNext
                LDS   SavedSp
                LDX   Desc
                LDAA  7,X
                BEQ   Edited
                LDAA  9,X
                TST   Sign
                BPL   EditFloat
                LDAA  10,X
EditFloat       STAA  Turns
                LDAA  8,X
                LDAB  6,X
                LDX   Dst
                JSR   AddToX
                NEGB
                ADDB  Count
                BEQ   Edited
                JSR   Fill
                LDAA  Turns
                BEQ   Edited
                DEX
                STAA  0,X
Edited          RTS

*--- code
* Gets the value that a numeric-edited item shows.
* In: X = descriptor.
GetEdited       STX   Desc
                JSR   Source
                JSR   NoDigits
                CLR   Turns             ; becomes 1 at the decimal point
                LDX   Desc
                LDX   7,X
                STX   Rest
                LDX   0,X
                STX   Ptr
GetEditedNext   JSR   Take
                BCS   GetEditedEnd
                LDX   Rest
                CMPA  #$2D              ; "-"
                BEQ   GetEditedMinus
                CMPA  12,X
                BNE   GetEditedKind
GetEditedMinus  LDAB  #$80
                STAB  Sign
GetEditedKind   LDAB  11,X
                BEQ   GetEditedPlace
                CBA
                BEQ   GetEditedPoint
                BSR   GetEditedTest
                BHI   GetEditedNext
                LDAB  Scale
                ADDB  Turns
                STAB  Scale
GetEditedKeep   JSR   Append
                BRA   GetEditedNext
GetEditedPoint  LDAB  #1
                STAB  Turns
                BRA   GetEditedNext
GetEditedPlace  LDX   Ptr
                LDAB  0,X
                INX
                STX   Ptr
                TSTB
                BNE   GetEditedNext
                BSR   GetEditedTest
                BLS   GetEditedKeep
                LDAA  #Zero
                BRA   GetEditedKeep
GetEditedTest   TAB
                SUBB  #Zero
                CMPB  #9
                RTS
GetEditedEnd    LDX   Rest
                LDAA  11,X
                LDX   Desc
                LDAB  6,X
                TSTA
                BNE   GetEditedFit
                STAB  Scale
GetEditedFit    JSR   Rescale
                LDX   Desc
                LDAB  5,X
                JMP   Resize

*--- code
* Moves the sending text into an alphanumeric-edited item, whose pattern is one template.
* In: X = receiver.
EditText        STX   Desc
                JSR   Target
                LDX   Desc
                LDX   7,X
EditTextNext    LDAA  0,X
                INX
                STX   Ptr
                TSTA
                BNE   EditTextPut
                JSR   Take
EditTextPut     LDX   Dst
                STAA  0,X
                INX
                STX   Dst
                LDX   DstLen
                DEX
                BEQ   EditedText
                STX   DstLen
                LDX   Ptr
                BRA   EditTextNext
EditedText      RTS

*--- code
* Passes the sending text's leading spaces and its sign.  Out: Sign; no digits in hand.
TakeSign        JSR   NoDigits
TakeSignNext    JSR   Take
                BCS   TookSign
                CMPA  #Space
                BEQ   TakeSignNext
                CMPA  #$2B              ; "+"
                BEQ   TookSign
                CMPA  #$2D              ; "-"
                BEQ   TookMinus
                DEX
                STX   Src
                LDX   SrcLen
                INX
                STX   SrcLen
TookSign        RTS
TookMinus       LDAA  #$80
                STAA  Sign
                RTS

*--- code
* Reads the sending text as MOVE does for a numeric receiver. A character that has no place in a
* number, among those that the receiver takes, makes it zero.
* In: X = whole digits, decimal places, the decimal point, the separator.
GetText         STX   Desc
                JSR   TakeSign
                LDX   Src
                STX   Dst
                LDX   SrcLen
                STX   DstLen
                LDX   #0
                STX   Count
GetTextCount    JSR   Take              ; count the digits before the point
                BCS   GetTextCounted
                LDX   Desc
                CMPA  2,X
                BEQ   GetTextCounted
                BSR   GetTextTest
                BHI   GetTextCount
                LDX   Count
                INX
                STX   Count
                BRA   GetTextCount
GetTextCounted  LDX   Dst
                STX   Src
                LDX   DstLen
                STX   SrcLen
GetTextSkip     LDX   Desc              ; pass those that do not fit
                LDAB  Count+1
                TST   Count
                BNE   GetTextDrop
                CMPB  0,X
                BLS   GetTextRead
GetTextDrop     JSR   Take
                BSR   GetTextTest
                BHI   GetTextSkip
                LDX   Count
                DEX
                STX   Count
                BRA   GetTextSkip
GetTextTest     TAB
                SUBB  #Zero
                CMPB  #9
                RTS
GetTextRead     ADDB  1,X
                STAB  Turns
                LDAA  1,X
                STAA  Scale
                CLR   Count             ; decimal points seen
GetTextNext     LDAA  Digits
                CMPA  Turns
                BEQ   GotText
                JSR   Take
                BCC   GetTextByte
                LDAA  #Zero
GetTextByte     BSR   GetTextTest
                BHI   GetTextOther
                JSR   Append
                BRA   GetTextNext
GetTextOther    LDX   Desc
                CMPA  3,X
                BEQ   GetTextNext
                CMPA  #Space
                BEQ   GetTextNext
                CMPA  #9
                BEQ   GetTextNext
                CMPA  2,X
                BNE   GetTextJunk
                COM   Count
                BNE   GetTextNext
GetTextJunk     JMP   NoDigits
GotText         RTS

*--- code
* Motorola's de-editing: the sending text's characters, unchecked, aligned on its first period.
GetTyped        JSR   TrimSource
                JSR   TakeSign
                CLRB                    ; becomes 1 at the period
GetTypedNext    JSR   Take
                BCS   GotTyped
                TSTB
                BNE   GetTypedPlace
                CMPA  #$2E              ; "."
                BNE   GetTypedKeep
                INCB
                BRA   GetTypedNext
GetTypedPlace   INC   Scale
GetTypedKeep    JSR   Append
                BRA   GetTypedNext
GotTyped        RTS
