* What all files share: the file in use, its status, and the rules on open modes.
*
* Select copies a file's constants and state into fixed variables. The routine for a statement then
* leaves the FILE STATUS, in packed decimal, in Status.

*--- equates
ForInput        EQU   $01               ; open modes
ForOutput       EQU   $02
ForUpdate       EQU   $04
ForExtend       EQU   $08
Optional        EQU   $01               ; traits
Creating        EQU   $02               ; OPEN I-O and EXTEND create it
Varying         EQU   $04
Lined           EQU   $08
SelfCounted     EQU   $10               ; a record's length includes the four bytes that hold it
Random          EQU   $20
ReadFirst       EQU   $40               ; REWRITE needs a READ of its record, in any access mode

*--- ram
Selected        RMB   2
FileSp          RMB   2                 ; where the statement's return address is
Status          RMB   1
WasRead         RMB   1                 ; the statement before was a successful READ
Mark            RMB   3                 ; FileEnd as the statement began
* The constants. Up to FileState they are also the start of the file on disk.
FileLayout      RMB   5                 ; "C2R", the version, and 0 for sequential or 1 for indexed
FileNodeSize    RMB   2
FileKeyAt       RMB   2
FileKeySize     RMB   1
FileDuplicates  RMB   1
FileState       RMB   2
FileName        RMB   2                 ; ten bytes for MDOS, then the COBOL name up to a zero
FileArea        RMB   2
FileLeast       RMB   2
FileMost        RMB   2
FileTraits      RMB   1
FilePut         RMB   2                 ; the routine that takes a byte
FileIocb        RMB   2                 ; followed by a sector, and room for a key
* The state. Up to FileMode it follows the layout on disk.
FileEnd         RMB   3                 ; a sector, and a byte in it
FileFree        RMB   2
FileSeed        RMB   2
FileMode        RMB   1                 ; 0 if closed
FileTried       RMB   1                 ; the mode of the last OPEN
FileAbsent      RMB   1
FileLocked      RMB   1
FileLost        RMB   1                 ; there is no next record
FileRead        RMB   1
FileAt          RMB   3
FileCached      RMB   2
FileDirty       RMB   1
FileLineOpen    RMB   1
FileLength      RMB   2                 ; of the record last read
FileCurrent     RMB   3
FileHeld        RMB   1                 ; FileCurrent is the record last read
FileStarted     RMB   1                 ; the top margin is printed, or a key has been read
FileLines       RMB   2
FileFooting     RMB   2
FileTop         RMB   2
FileBottom      RMB   2
FileCounter     RMB   2
FilePageEnded   RMB   1
FileStateEnd    RMB   0

*--- equates
ConstantsSize   EQU   26
StateSize       EQU   38

*--- code
* In: X = the file's constants.
Select          CPX   Selected
                BEQ   SelectDone
                STX   Ptr
                LDX   Selected
                BEQ   SelectLoad
                LDX   #FileEnd
                STX   Src
                LDX   FileState
                LDAB  #StateSize
                BSR   SelectCopy
SelectLoad      LDX   Ptr
                STX   Selected
                STX   Src
                LDX   #FileLayout
                LDAB  #ConstantsSize
                BSR   SelectCopy
                LDX   FileState
                STX   Src
                LDX   #FileEnd
                LDAB  #StateSize
SelectCopy      CLR   Count
                STAB  Count+1
                JMP   CopyBytes
SelectDone      RTS

*--- code
* Begins a statement. Its routine must call this before it pushes anything. Keeps A.
Begin           TSX
                INX
                INX
                STX   FileSp
                CLR   Status
                LDAB  FileRead
                STAB  WasRead
                CLR   FileRead
                LDX   FileEnd
                STX   Mark
                LDAB  FileEnd+2
                STAB  Mark+2
                RTS

*--- code
* Ends the statement, from any depth, with the status in A. Lose also leaves no next record.
Lose            STAA  FileLost
Fail            STAA  Status
                LDX   FileSp
                TXS
                RTS

*--- code
* Fails with the status in A unless the file is open in one of the modes in B.
Allow           BITB  FileMode
                BEQ   Disallowed
                RTS
Disallowed      JMP   Fail

*--- code
AllowRead       LDAA  #$47
                LDAB  #ForInput+ForUpdate
                JMP   Allow

*--- code
AllowNext       JSR   AllowRead
                LDAA  #$46
                TST   FileLost
                BNE   NoNext
                LDAA  #$10
                TST   FileAbsent
                BNE   NoNext
                RTS
NoNext          JMP   Lose

*--- code
AllowUpdate     LDAA  #$49
                LDAB  #ForUpdate
                JSR   Allow
                LDAA  FileTraits
                ANDA  #Random
                ORAA  WasRead
                BNE   UpdateAllowed
                LDAA  #$43
                JMP   Fail
UpdateAllowed   RTS

*--- code
* Checks that the file may be opened, and forgets its last use.  In: A = mode.
AllowOpen       TAB
                LDAA  #$41
                TST   FileMode
                BNE   OpenRefused
                STAB  FileTried
                LDAA  #$38
                TST   FileLocked
                BNE   OpenRefused
                LDX   #FileLost
                LDAB  #FileStateEnd-FileLost
                CLRA
                STAA  FileAbsent
                JMP   Fill
OpenRefused     JMP   Fail

*--- code
AllowClose      LDAA  #$42
                LDAB  #$FF
                JMP   Allow

*--- code
* CLOSE REEL, which leaves the file open.
CloseReel       JSR   Begin
                JSR   AllowClose
                LDAA  #$07
                JMP   Fail

*--- code
* Out: A and B = the two characters of Status.
StatusText      LDAA  Status
                TAB
                LSRA
                LSRA
                LSRA
                LSRA
                ORAA  #Zero
                ANDB  #$0F
                ORAB  #Zero
                RTS

*--- code
* Stores Status in a FILE STATUS item.  In: X = descriptor.
PutStatus       JSR   StatusText
                LDX   0,X
                STAA  0,X
                STAB  1,X
                RTS

*--- code
* A fault unless the statement succeeded.
Require         LDAA  Status
                CMPA  #$10
                BCC   FileFault
                RTS
FileFault       LDX   #FileFaultText
                JSR   BeginFault
                JSR   StatusText
                JSR   PutConsole
                TBA
                JSR   PutConsole
                LDX   #FileFaultOn
                JSR   PutString
                LDX   FileName
                LDAB  #10
                JSR   AddToX
                JSR   PutString
                JMP   EndFault
FileFaultText   FCC   "status "
                FCB   0
FileFaultOn     FCC   " on file "
                FCB   0

*--- ram
Wanted          RMB   2                 ; the length to write
Spacing         RMB   1                 ; see Advance
Skip            RMB   2

*--- code
* Chooses the record to write.  In: X = descriptor.
Record          JSR   Source
                LDX   SrcLen
                STX   Wanted
                CLR   Spacing
                RTS

*--- code
* Brings SrcLen to the length to write, and Wanted to the length to store.
FitRecord       LDAB  FileTraits
                BITB  #Lined
                BNE   FitLine
                BITB  #Varying
                BNE   FitVarying
                LDX   FileMost
                STX   Wanted
                BRA   FitCut
FitVarying      LDAA  Wanted
                LDAB  Wanted+1
                SUBB  FileLeast+1
                SBCA  FileLeast
                BCS   FitBad
                LDAA  FileMost
                LDAB  FileMost+1
                SUBB  Wanted+1
                SBCA  Wanted
                BCS   FitBad
FitLine         LDX   Wanted
                BPL   FitShorter
                LDX   #0
FitShorter      STX   Wanted
                BSR   FitCut
                STX   Wanted
                RTS
FitCut          STX   DstLen
                JSR   Shorter
                LDX   Count
                STX   SrcLen
                RTS
FitBad          LDAA  #$44
                JMP   Fail

*--- code
* Sends A to the file. Keeps B.
PutFile         LDX   FilePut
                JMP   0,X

*--- code
* Sends Wanted bytes of the record, padded with spaces.
PutRecord       LDX   #Wanted
                JSR   CountDown
                BEQ   PutRecordDone
                JSR   Take
                JSR   PutFile
                BRA   PutRecord
PutRecordDone   RTS
