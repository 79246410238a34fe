* STRING, UNSTRING and INSPECT.

*--- page zero
At              RMB   2                 ; the place being examined
Limit           RMB   2                 ; the byte after the last that may be
Pattern         RMB   2
PatternLen      RMB   2
After           RMB   2                 ; the byte after a match

*--- code
* Makes an item the text to examine.
* In: X = descriptor.  Out: At, Limit.
Examine         LDAA  0,X
                LDAB  1,X
                STAA  At
                STAB  At+1
                ADDB  3,X
                ADCA  2,X
                STAA  Limit
                STAB  Limit+1
                RTS

*--- code
* Chooses the pattern.  In: X = descriptor.
Seek            LDAA  2,X
                STAA  PatternLen
                LDAA  3,X
                STAA  PatternLen+1
                LDX   0,X
                STX   Pattern
                RTS

*--- code
* Whether the pattern stands at At, wholly before Limit. An empty one never does.
* Out: Z set if so, and After.
Matches         LDX   PatternLen
                BEQ   MatchesNot
                STX   Count
                STS   SavedSp
                LDS   Pattern
                DES
                LDX   At
                LDAB  Count+1
                BEQ   MatchPage
MatchByte       CPX   Limit
                BEQ   MatchFails
                PULA
                CMPA  0,X
                BNE   MatchFails
                INX
                DECB
                BNE   MatchByte
MatchPage       DEC   Count
                BPL   MatchByte
                STX   After
                LDS   SavedSp
                CLRA
                RTS
MatchFails      LDS   SavedSp
MatchesNot      LDAA  #1
                RTS

*--- code
* Moves At to the first occurrence of an item, or else to Limit.
* In: X = descriptor.  Out: After, which is Limit too if there is none.
Find            JSR   Seek
FindNext        JSR   Matches
                BEQ   Found
                LDX   At
                STX   After
                CPX   Limit
                BEQ   Found
                INX
                STX   At
                BRA   FindNext
Found           RTS

*--- code
* Out: A:B = At less the word at X.
Distance        LDAA  At
                LDAB  At+1
                SUBB  1,X
                SBCA  0,X
                RTS

*--- ram
Origin          RMB   2                 ; the address before the first byte of STRING's receiver or UNSTRING's source
Cursor          RMB   2                 ; the next byte to use in it
Boundary        RMB   2                 ; the byte after its last
Overflow        RMB   1

*--- code
* Starts a STRING or UNSTRING.
* In: A:B = the pointer; X = descriptor.  Out: carry set, with Overflow, if the pointer is outside.
StartAt         CLR   Overflow
                SUBB  #1
                SBCA  #0
                PSHB
                PSHA
                JSR   Examine
                PULA
                PULB
                CMPA  2,X
                BNE   StartJudge
                CMPB  3,X
StartJudge      BCC   StartOutside
                ADDB  At+1
                ADCA  At
                STAA  Cursor
                STAB  Cursor+1
                LDX   Limit
                STX   Boundary
                LDX   At
                DEX
                STX   Origin
                CLC
                RTS
StartOutside    INC   Overflow
                SEC
                RTS

*--- code
* Makes the pointer of a STRING or UNSTRING the number in hand.
GetPointer      LDAA  Cursor
                LDAB  Cursor+1
                SUBB  Origin+1
                SBCA  Origin
                JMP   GetWord

*--- code
* Adds to STRING's receiver the text being examined, up to the delimiter at X (StringUntil) or
* whole (StringAll).
StringUntil     LDAA  At
                STAA  Src
                LDAA  At+1
                STAA  Src+1
                JSR   Find
                BRA   StringPart
StringAll       LDX   At
                STX   Src
                LDX   Limit
                STX   At
StringPart      LDX   #Src
                JSR   Distance
                STAA  SrcLen
                STAB  SrcLen+1
                LDAA  Boundary
                LDAB  Boundary+1
                SUBB  Cursor+1
                SBCA  Cursor
                STAA  DstLen
                STAB  DstLen+1
                JSR   Shorter
                LDAA  Rest
                BPL   StringFits
                STAA  Overflow
StringFits      LDX   Cursor
                JSR   CopyBytes
                STX   Cursor
                RTS

*--- ram
Field           RMB   4                 ; descriptors of what UNSTRING found
Delimiter       RMB   4
Delimiters      RMB   2
Entry           RMB   2

*--- code
* Starts a field of UNSTRING.  Out: Z set if the source is used up.
NewField        LDX   #0
                STX   Delimiter+2
                LDX   Boundary
                STX   Limit
                LDX   Cursor
                STX   At
                STX   Field
                CPX   Limit
                RTS

*--- code
* Ends a field at At.
EndField        LDX   #Field
                JSR   Distance
                STAA  Field+2
                STAB  Field+3
                LDX   At
                STX   Cursor
                RTS

*--- code
* After NewField, takes a field of X bytes, or what is left.
TakeSized       STX   Count
TakeSizedNext   LDX   #Count
                JSR   CountDown
                BEQ   TookSized
                LDX   At
                INX
                STX   At
                CPX   Limit
                BNE   TakeSizedNext
TookSized       JMP   EndField

*--- code
* After NewField, takes a field up to the first delimiter, and passes that.
* In: X = for each delimiter its descriptor and a byte that is 1 for ALL; then a zero word.
TakeField       STX   Delimiters
TakeFieldAt     LDX   Delimiters
TakeFieldTry    STX   Entry
                LDX   0,X
                BEQ   TakeFieldOn
                JSR   Seek
                JSR   Matches
                BEQ   TakeDelimiter
                LDX   Entry
                INX
                INX
                INX
                BRA   TakeFieldTry
TakeFieldOn     LDX   At
                INX
                STX   At
                CPX   Limit
                BNE   TakeFieldAt
                JMP   EndField
TakeDelimiter   JSR   EndField
                STX   Delimiter
                LDX   PatternLen
                STX   Delimiter+2
TakeRepeats     LDX   After
                STX   At
                STX   Cursor
                LDX   Entry
                TST   2,X
                BEQ   TookField
                JSR   Matches
                BEQ   TakeRepeats
TookField       RTS

*--- code
* Ends an UNSTRING: what is left over is an overflow.
EndUnstring     LDX   Cursor
                CPX   Boundary
                BEQ   Unstrung
                INC   Overflow
Unstrung        RTS

*--- equates
* A phrase of INSPECT:
*   0 kind   1 its state   3 pattern   5 replacement   7 BEFORE   9 AFTER  (descriptors, or 0)
* Its state:
*   0 where it may start   2 where it must end   4 its matches
Characters      EQU   1
All             EQU   2
LeadingOnes     EQU   3
FirstOne        EQU   4
Converting      EQU   5
PhraseSize      EQU   11

*--- ram
Subject         RMB   2
Phrases         RMB   2
Phrase          RMB   2
State           RMB   2
Ending          RMB   2

*--- code
* In: X = the subject's descriptor, then the phrases, then a zero byte.
Inspect         STX   Subject
                INX
                INX
                STX   Phrases
InspectBound    STX   Phrase
                TST   0,X
                BEQ   InspectScan
                JSR   Bound
                BSR   NextPhrase
                BRA   InspectBound
InspectScan     JSR   WholeSubject
                LDX   Limit
                STX   Ending
InspectAt       LDX   At
                CPX   Ending
                BEQ   Inspected
                LDX   Phrases
InspectTry      STX   Phrase
                TST   0,X
                BEQ   InspectPass
                JSR   TryPhrase
                BEQ   InspectMatched
                BSR   NextPhrase
                BRA   InspectTry
InspectPass     LDX   At
                INX
                STX   After
InspectMatched  LDX   After
                STX   At
                BRA   InspectAt
NextPhrase      LDX   Phrase
                LDAB  #PhraseSize
                JMP   AddToX
Inspected       RTS

*--- code
WholeSubject    LDX   Subject
                LDX   0,X
                JMP   Examine

*--- code
* Works out the part of the subject that Phrase applies to.
Bound           LDX   1,X
                STX   State
                CLR   4,X
                CLR   5,X
                JSR   WholeSubject
                LDX   Phrase
                LDX   9,X
                BEQ   BoundStart
                JSR   Find
                LDX   After
                STX   At
BoundStart      LDX   State
                LDAA  At
                STAA  0,X
                LDAA  At+1
                STAA  1,X
                LDX   Phrase
                LDX   7,X
                BEQ   BoundEnd
                JSR   Find
                LDX   At
                STX   Limit
BoundEnd        LDX   State
                LDAA  Limit
                STAA  2,X
                LDAA  Limit+1
                STAA  3,X
                RTS

*--- code
* Applies the phrase at X to the place At.  Out: Z set if it matched, and After.
TryPhrase       LDAA  0,X
                STAA  Turns
                LDX   1,X
                STX   State
                JSR   Distance
                BCS   TryFails
                STAA  Temp
                ORAB  Temp
                BEQ   TryEnd
                LDAA  Turns
                CMPA  #LeadingOnes      ; these match only where the last match ended
                BEQ   TryFails
TryEnd          INX
                INX
                JSR   Distance
                BCC   TryFails
                LDX   0,X
                STX   Limit
                LDX   At
                INX
                STX   After
                LDX   Phrase
                LDAA  Turns
                CMPA  #Characters
                BEQ   TryMatched
                LDX   3,X
                JSR   Seek
                LDAA  Turns
                CMPA  #Converting
                BNE   TryPattern
                JMP   Convert
TryPattern      JSR   Matches
                BEQ   TryMatched
TryFails        LDAA  #1
                RTS
TryMatched      LDX   State
                INC   5,X
                BNE   TryCounted
                INC   4,X
TryCounted      LDAA  After
                STAA  0,X
                LDAA  After+1
                STAA  1,X
                LDAA  Turns
                CMPA  #FirstOne
                BNE   TryReplace
                CLR   2,X               ; it now ends before any item starts
TryReplace      LDX   Phrase
                LDX   5,X
                BEQ   Tried
                STX   Desc
TryRepeat       LDX   Desc              ; a short replacement is a figurative constant, and repeats
                JSR   Source
TryByte         JSR   Take
                BCS   TryRepeat
                LDX   At
                STAA  0,X
                INX
                STX   At
                CPX   After
                BNE   TryByte
Tried           RTS

*--- code
* CONVERTING: replaces the byte at At if the pattern has it.  Out: Z set.
Convert         LDX   Phrase
                LDX   5,X
                JSR   Source
ConvertNext     LDX   #PatternLen
                JSR   CountDown
                BEQ   Converted
                JSR   Take
                BCS   Converted
                LDX   Pattern
                LDAB  0,X
                INX
                STX   Pattern
                LDX   At
                CMPB  0,X
                BNE   ConvertNext
                STAA  0,X
Converted       CLRA
                RTS
