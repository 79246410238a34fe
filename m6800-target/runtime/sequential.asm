* Sequential, line sequential and print files. The stream holds the bytes of the native form.

*--- code
* OPEN of a disk file.  In: A = mode.
OpenSequential  JSR   Begin
                JSR   OpenDisk
                LDAA  FileMode
                CMPA  #ForExtend
                BNE   OpenedSequential
                LDX   FileEnd
                STX   FileAt
                LDAA  FileEnd+2
                STAA  FileAt+2
OpenedSequential RTS

*--- code
* OPEN of the printer or the console.  In: A = mode.
OpenDevice      JSR   Begin
                JSR   AllowOpen
                LDAA  FileTried
                BITA  #ForOutput+ForExtend
                BEQ   DeviceDenied
                STAA  FileMode
                RTS
DeviceDenied    LDAA  #$37
                JMP   Fail

*--- code
CloseSequential JSR   Begin
                JSR   EndLastLine
                JMP   CloseDisk

*--- code
CloseDevice     JSR   Begin
                JSR   EndLastLine
                CLR   FileMode
                RTS

*--- code
EndLastLine     JSR   AllowClose
                TST   FileLineOpen
                BEQ   LastLineEnded
                CLR   FileLineOpen
                LDAA  #LineFeed
                JMP   PutFile
LastLineEnded   RTS

*--- code
* Starts a READ.  Out: FileCurrent.
BeginRecord     JSR   AllowNext
                JSR   AtEnd
                BNE   RecordHere
                LDAA  #$10
                JMP   Lose
RecordHere      LDX   #0
                STX   FileLength
                LDX   FileArea
                STX   Dst
* Notes that the record starts at FileAt.
NoteRecord      LDX   FileAt
                STX   FileCurrent
                LDAA  FileAt+2
                STAA  FileCurrent+2
                RTS

*--- code
* Adds A to the record area.  Out: Z set if there was no room.
KeepByte        LDX   FileLength
                CPX   FileMost
                BEQ   KeptByte
                INX
                STX   FileLength
                LDX   Dst
                STAA  0,X
                INX
                STX   Dst
KeptByte        RTS

*--- code
* Out: B = what a varying record's stored length has over its own.
PrefixSize      LDAB  FileTraits
                ANDB  #SelfCounted
                LSRB
                LSRB
                RTS

*--- code
* READ of a record sequential file. A varying record follows its length and two zero bytes.
ReadSequential  JSR   Begin
                JSR   BeginRecord
                LDX   FileMost
                STX   Wanted
                LDAA  FileTraits
                BITA  #Varying
                BEQ   ReadByte
                LDAB  #4
ReadPrefix      PSHB
                JSR   AtEnd
                BEQ   ReadBroken
                PULB
                LDAA  Wanted+1
                CMPB  #3
                BCS   ReadPrefixRest
                STAA  Wanted
                JSR   GetByte
                STAA  Wanted+1
                BRA   ReadPrefixNext
ReadPrefixRest  JSR   GetByte
ReadPrefixNext  DECB
                BNE   ReadPrefix
                JSR   PrefixSize
                LDAA  Wanted+1
                SBA
                STAA  Wanted+1
                BCC   ReadNoted
                DEC   Wanted
                BMI   ReadBroken
ReadNoted       JSR   NoteRecord
ReadByte        LDX   #Wanted
                JSR   CountDown
                BEQ   ReadWhole
                JSR   AtEnd
                BEQ   ReadOdd
                JSR   GetByte
                JSR   KeepByte
                BNE   ReadByte
                LDAA  #$04
                STAA  Status
                BRA   ReadByte
ReadWhole       LDAA  FileLength
                LDAB  FileLength+1
                SUBB  FileLeast+1
                SBCA  FileLeast
                BCC   ReadDone
ReadOdd         LDAA  #$04
                STAA  Status
ReadDone        INC   FileRead
                RTS
ReadBroken      LDAA  #$30
                JMP   Lose

*--- code
* READ of a line sequential file. Carriage returns are dropped, and a long line is cut.
ReadLine        JSR   Begin
                JSR   BeginRecord
                LDX   FileMost
                STX   Rest
                LDX   FileArea
                LDAA  #Space
                JSR   FillRest
ReadLineByte    JSR   GetByte
                CMPA  #LineFeed
                BEQ   LineRead
                CMPA  #Return
                BEQ   ReadLineOn
                JSR   KeepByte
ReadLineOn      JSR   AtEnd
                BNE   ReadLineByte
LineRead        INC   FileRead
                RTS

*--- code
RewriteSequential JSR   Begin
                JSR   AllowUpdate
                JSR   FitRecord
                LDX   Wanted
                CPX   FileLength
                BNE   RewriteBad
                LDX   FileCurrent
                STX   FileAt
                LDAA  FileCurrent+2
                STAA  FileAt+2
                JMP   PutRecord
RewriteBad      LDAA  #$44
                JMP   Fail

*--- equates
BeforeLines     EQU   $01               ; in Spacing
AfterLines      EQU   $02
ByPage          EQU   $80               ; or else Skip lines

*--- code
* Checks a WRITE and trims its record.
BeginWrite      LDAA  #$48
                LDAB  #ForOutput+ForExtend
                JSR   Allow
                JSR   FitRecord
                LDAA  FileTraits
                BITA  #Lined
                BEQ   WriteBegun
                JSR   TrimSource
                LDX   SrcLen
                STX   Wanted
                TST   Spacing
                BNE   WriteBegun
                INC   Spacing           ; a plain WRITE of a line is BEFORE 1
                LDX   #1
                STX   Skip
WriteBegun      RTS

*--- code
WriteSequential JSR   Begin
                JSR   BeginWrite
                LDAA  Spacing
                BITA  #AfterLines
                BEQ   WritePrefix
                BSR   Advance
                LDAA  #1
                STAA  FileLineOpen
WritePrefix     LDAA  FileTraits
                ANDA  #Varying+Lined
                CMPA  #Varying
                BNE   WriteRecord
                JSR   PrefixSize
                CLRA
                ADDB  Wanted+1
                ADCA  Wanted
                JSR   PutFile
                TBA
                JSR   PutFile
                CLRA
                JSR   PutFile
                CLRA
                JSR   PutFile
WriteRecord     JSR   PutRecord
                LDAA  Spacing
                BITA  #BeforeLines
                BEQ   Written
                CLR   FileLineOpen
* Sends a form feed, Skip line feeds, or for no lines a carriage return.
Advance         LDAA  #$0C
                TST   Spacing
                BMI   AdvanceBy
                LDAA  #Return
                LDX   Skip
                BLE   AdvanceBy
                JMP   Feed
AdvanceBy       JMP   PutFile
Written         RTS

*--- code
* Sends Skip line feeds.
Feed            LDX   #Skip
                JSR   CountDown
                BEQ   Fed
                LDAA  #LineFeed
                JSR   PutFile
                BRA   Feed
Fed             RTS

*--- ram
NextPage        RMB   8                 ; LINAGE as the program has it now: lines, footing (or 0), top, bottom

*--- code
* Takes up NextPage, at line 1.
NewPage         LDAA  NextPage+2
                ORAA  NextPage+4
                ORAA  NextPage+6
                BMI   PageBad
                LDX   NextPage
                BLE   PageBad
                STX   FileLines
                LDAA  NextPage
                LDAB  NextPage+1
                SUBB  NextPage+3
                SBCA  NextPage+2
                BCS   PageBad
                LDX   NextPage+2
                STX   FileFooting
                LDX   NextPage+4
                STX   FileTop
                LDX   NextPage+6
                STX   FileBottom
                LDX   #1
                STX   FileCounter
                RTS
PageBad         LDAA  #$57
                JMP   Fail

*--- code
* After a successful OPEN of a file with LINAGE. Keeps its status unless this fails.
OpenPage        LDAA  Status
                CMPA  #$10
                BCC   PageOpened
                JSR   Begin
                STAA  Status
                JMP   NewPage
PageOpened      RTS

*--- code
* WRITE to a file with LINAGE. Each record ends its own line, which is one line of advancing.
WritePage       JSR   Begin
                JSR   BeginWrite
                TST   FileStarted
                BNE   PageStarted
                INC   FileStarted
                LDX   Skip
                STX   Rest
                LDX   FileTop
                JSR   FeedLines
                LDX   Rest
                STX   Skip
PageStarted     LDAA  Spacing
                BITA  #AfterLines
                BEQ   PageRecord
                JSR   MoveDown
PageRecord      JSR   PutRecord
                LDAA  #LineFeed
                JSR   PutFile
                LDAA  Spacing
                BITA  #BeforeLines
                BEQ   PageWritten
                JMP   MoveDown
PageWritten     RTS

*--- code
* Sends X line feeds.
FeedLines       STX   Skip
                JMP   Feed

*--- code
* Advances on the logical page, or to the next.  Out: FileCounter, FilePageEnded.
MoveDown        CLR   FilePageEnded
                TST   Spacing
                BMI   TurnPage
                LDX   Skip
                BPL   DownLines
                LDX   #0
                STX   Skip
DownLines       LDAA  FileCounter
                LDAB  FileCounter+1
                ADDB  Skip+1
                ADCA  Skip
                CMPA  FileLines
                BNE   DownJudge
                CMPB  FileLines+1
DownJudge       BHI   DownOverflow
                STAA  FileCounter
                STAB  FileCounter+1
                LDX   FileFooting
                BEQ   DownFeed
                SUBB  FileFooting+1
                SBCA  FileFooting
                BCS   DownFeed
                INC   FilePageEnded
DownFeed        LDX   Skip
                DEX
                JMP   FeedLines
DownOverflow    INC   FilePageEnded
TurnPage        LDAA  FileLines
                LDAB  FileLines+1
                SUBB  FileCounter+1
                SBCA  FileCounter
                STAA  Skip
                STAB  Skip+1
                JSR   Feed
                LDX   FileBottom
                JSR   FeedLines
                JSR   NewPage
                LDX   FileTop
                JMP   FeedLines
