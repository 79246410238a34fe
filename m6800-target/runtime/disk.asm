* An MDOS file as a stream of bytes, with one sector in memory.
*
* Only sector calls are used: MDOS's record calls take a byte with bit 7 set for a run of spaces.
* A file starts with its layout, its end and the state of its index, in 40 bytes.

*--- equates
IoStatus        EQU   0                 ; places in an IOCB
IoMode          EQU   1
IoDevice        EQU   8
IoDrive         EQU   10
IoName          EQU   11
IoHighest       EQU   11                ; while open: the highest sector written
IoSector        EQU   17
IoSuffix        EQU   19
IoBuffer        EQU   31
IocbSize        EQU   37
IoTrim          EQU   $08               ; in IoMode: the file ends at IoHighest
LayoutSize      EQU   11
KeptSize        EQU   7
HeaderSize      EQU   40

*--- code
* Fails with the FILE STATUS for an MDOS status.  In: X = IOCB.
DiskFail        LDAB  IoStatus,X
                LDAA  #$35
                CMPB  #7                ; not found
                BEQ   DiskFailed
                LDAA  #$37
                CMPB  #15               ; write protected
                BEQ   DiskFailed
                LDAA  #$30
                SUBB  #18               ; no room on the disk, in the directory, or in the file's list of extents
                CMPB  #2
                BHI   DiskFailed
                LDAA  #$34
                TST   FileLayout+4
                BEQ   DiskFailed
                LDAA  #$24
DiskFailed      JMP   Fail

*--- code
* Opens the MDOS file.
* In: A = $31 to read, or $33 to update or create.  Out: X = IOCB; carry set if it failed.
Attach          PSHA
                LDX   FileIocb
                LDAB  #IocbSize
                CLRA
                JSR   Fill
                STX   Ptr
                LDX   FileName
                STX   Src
                LDX   #10
                STX   Count
                LDX   FileIocb
                LDAB  #IoName
                JSR   AddToX
                JSR   CopyBytes
                LDX   FileIocb
                PULA
                STAA  IoMode,X
                LDAA  #$44              ; "DK"
                STAA  IoDevice,X
                LDAA  #$4B
                STAA  IoDevice+1,X
                LDAA  #Zero
                STAA  IoDrive,X
                LDAA  Ptr
                LDAB  Ptr+1
                STAA  IoBuffer,X
                STAB  IoBuffer+1,X
                ADDB  #127
                ADCA  #0
                STAA  IoBuffer+2,X
                STAB  IoBuffer+3,X
                SWI
                FCB   MdosReserve
                BCS   Attached
                SWI
                FCB   MdosOpen
                BCS   Release
Attached        RTS
* Closes it.  Out: carry set if that failed.
Detach          LDX   FileIocb
                SWI
                FCB   MdosClose
Release         TPA
                PSHA
                LDAA  IoStatus,X
                PSHA
                SWI
                FCB   MdosRelease
                PULA
                STAA  IoStatus,X
                PULA
                TAP
                RTS

*--- code
* OPEN, but for the positioning.  In: A = mode.
OpenDisk        JSR   AllowOpen
                LDX   #$FFFF
                STX   FileCached
                LDAB  FileTried
                CMPB  #ForOutput
                BEQ   OpenNew
                LDAA  #$31
                JSR   Attach
                BCS   OpenMissing
                LDAB  FileTried
                CMPB  #ForInput
                BEQ   OpenOld
                JSR   Detach
                LDAA  #$33
                JSR   Attach
                BCS   OpenFailed
OpenOld         JSR   ReadHeader
                BEQ   Opened
                JSR   Detach
                LDAA  #$39
                JMP   Fail
OpenMissing     LDAA  IoStatus,X
                CMPA  #7
                BNE   OpenFailed
                LDAA  #Optional
                LDAB  FileTried
                CMPB  #ForInput
                BEQ   OpenExcused
                LDAA  #Optional+Creating
OpenExcused     BITA  FileTraits
                BEQ   OpenFailed
                LDAA  #$05
                STAA  Status
                CMPB  #ForInput
                BNE   OpenNew
                INC   FileAbsent
                BRA   Opened
OpenFailed      JMP   DiskFail
OpenNew         LDAA  #$33
                JSR   Attach
                BCS   OpenFailed
                LDX   #FileEnd
                LDAB  #KeptSize
                CLRA
                JSR   Fill
                INC   FileSeed
                LDAB  #HeaderSize
OpenClear       CLRA
                JSR   PutByte
                DECB
                BNE   OpenClear
                JSR   WriteHeader
Opened          LDAA  FileTried
                STAA  FileMode
                LDAB  #HeaderSize
* Goes to byte B of the first sector.
GoToStart       LDX   #0
                STX   FileAt
                STAB  FileAt+2
                RTS

*--- code
* Out: Z set if the file has the layout expected.
ReadHeader      LDX   #1
                STX   FileEnd
                LDX   #FileLayout
ReadLayout      STX   Ptr
                JSR   GetByte
                LDX   Ptr
                CMPA  0,X
                BNE   HeaderRead
                INX
                CPX   #FileLayout+LayoutSize
                BNE   ReadLayout
                LDX   #KeptSize
                STX   Count
                LDX   #FileEnd          ; the sector is in memory, so FileEnd is no longer consulted
                JSR   GetBytes
HeaderRead      RTS

*--- code
WriteHeader     CLRB
                JSR   GoToStart
                LDX   #FileLayout
                LDAB  #LayoutSize
                JSR   PutBytes
                LDX   #FileEnd
                LDAB  #KeptSize
                JMP   PutBytes

*--- code
* CLOSE, once the last line is ended. With DeleteDisk the file goes.
CloseDisk       LDAA  FileMode
                CLR   FileMode
                TST   FileAbsent
                BNE   DiskClosed
                CMPA  #ForInput
                BEQ   CloseDetach
                LDX   FileSp            ; whatever befalls the last writes, MDOS must close the file
                STX   CloseSp
                BSR   CloseWrites
                LDX   CloseSp
                STX   FileSp
CloseDetach     JSR   Detach
                BCS   CloseFailed
DiskClosed      RTS
CloseWrites     TSX
                STX   FileSp
                JSR   WriteHeader
                JMP   Flush
CloseFailed     JMP   DiskFail

*--- ram
CloseSp         RMB   2

*--- code
* Deletes a closed file. MDOS does that to one that is trimmed with nothing written.
DeleteDisk      JSR   Begin
                LDAA  #$33
                JSR   Attach
                BCS   DeleteFailed
                LDAA  IoMode,X
                ORAA  #IoTrim
                STAA  IoMode,X
                JSR   Detach
                BCS   DeleteFailed
                RTS
DeleteFailed    JMP   DiskFail

*--- code
* Writes the sector in memory, if it has changed.
Flush           TST   FileDirty
                BEQ   Flushed
                CLR   FileDirty
                LDX   FileEnd           ; MDOS forgets sectors past the old end unless told to trim at the new one
                TST   FileEnd+2
                BNE   FlushLast
                DEX
FlushLast       CPX   FileCached
                BNE   WriteSector
                LDX   FileIocb
                LDAA  IoMode,X
                ORAA  #IoTrim
                STAA  IoMode,X
WriteSector     BSR   NameSector
                SWI
                FCB   MdosPutSector
                BCS   WriteFailed
Flushed         RTS
WriteFailed     LDX   Mark              ; the file ends where it did before the statement
                STX   FileEnd
                STX   FileAt
                LDAA  Mark+2
                STAA  FileEnd+2
                STAA  FileAt+2
SectorFailed    LDX   #$FFFF
                STX   FileCached
                LDX   FileIocb
                JMP   DiskFail
NameSector      LDX   FileIocb
                LDAA  FileCached
                STAA  IoSector,X
                LDAA  FileCached+1
                STAA  IoSector+1,X
                RTS
* Brings the sector at FileAt into memory.
Fetch           BSR   Flush
                LDX   FileAt
                STX   FileCached
                JSR   AtEnd
                BNE   FetchOld
                TST   FileAt+2
                BNE   FetchOld
                LDX   FileIocb
                LDX   IoBuffer,X
                LDAB  #128
                CLRA
                JSR   Fill
                LDAA  FileAt+1          ; claim each cluster at once, so that a full disk loses no accepted record
                COMA
                ANDA  #3
                BEQ   WriteSector
                RTS
FetchOld        BSR   NameSector
                SWI
                FCB   MdosGetSector
                BCC   Flushed
                LDAA  IoMode,X          ; a sector written past the old end can be read only after a rewind
                BITA  #IoTrim
                BEQ   SectorFailed
                SWI
                FCB   MdosRewind
                BSR   NameSector
                SWI
                FCB   MdosGetSector
                BCS   SectorFailed
                RTS

*--- code
* Out: Z set if FileAt is the end of the file. Keeps A.
AtEnd           LDX   FileAt
                CPX   FileEnd
                BNE   AtEndKnown
                LDAB  FileAt+2
                CMPB  FileEnd+2
AtEndKnown      RTS

*--- code
* Out: X = the byte at FileAt, in memory. Moves FileAt on.
NextByte        LDX   FileAt
                CPX   FileCached
                BEQ   NextCached
                JSR   Fetch
NextCached      LDAB  FileAt+2
                INC   FileAt+2
                BPL   NextSame
                CLR   FileAt+2
                LDX   FileAt
                INX
                STX   FileAt
NextSame        LDX   FileIocb
                ADDB  IoBuffer+1,X
                STAB  Temp+1
                LDAB  IoBuffer,X
                ADCB  #0
                STAB  Temp
                LDX   Temp
                RTS

*--- code
* Reads a byte.  Out: A. Keeps B.
GetByte         PSHB
                JSR   NextByte
                LDAA  0,X
                PULB
                RTS

*--- code
* Reads Count bytes to address X.  Out: Z set.
GetBytes        STX   Dst
GetBytesNext    LDX   #Count
                JSR   CountDown
                BEQ   GotBytes
                JSR   GetByte
                LDX   Dst
                STAA  0,X
                INX
                BRA   GetBytes
GotBytes        RTS

*--- code
* Reads a word.  Out: X and Temp, with its flags.
GetFileWord     JSR   GetByte
                TAB
                JSR   GetByte
                STAB  Temp
                STAA  Temp+1
                LDX   Temp
                RTS

*--- code
* Writes A. Keeps B.
PutByte         PSHB
                PSHA
                JSR   AtEnd
                TPA
                PSHA
                JSR   NextByte
                PULB
                PULA
                STAA  0,X
                LDAA  #1
                STAA  FileDirty
                BITB  #$04              ; the Z of AtEnd
                BEQ   PutInside
                LDX   FileAt
                STX   FileEnd
                LDAA  FileAt+2
                STAA  FileEnd+2
PutInside       PULB
                RTS

*--- code
* Writes B bytes from address X.
PutBytes        STX   Ptr
                LDAA  0,X
                JSR   PutByte
                LDX   Ptr
                INX
                DECB
                BNE   PutBytes
                RTS

*--- code
* Writes the word in X.
PutFileWord     STX   Temp
                LDAA  Temp
                LDAB  Temp+1
                JSR   PutByte
                TBA
                JMP   PutByte
