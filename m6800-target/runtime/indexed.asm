* Indexed files, as a skip list on disk.
*
* Each record is in a node: eight links, its length, then its bytes. Link 0 chains all the nodes in
* key order, link 1 about every fourth, link 2 every sixteenth and so on, so a search reads a number
* of nodes that grows with the logarithm of the file's size. A node is known by its place in the
* stream divided by eight; 0 is none. The header ends with the eight links of the head. Deleted
* nodes are chained from FileFree.
*
* FileCurrent holds the node last read or, if its third byte is set, the node to read next.

*--- equates
Head            EQU   3
LinksSize       EQU   16

*--- ram
Key             RMB   2                 ; the key sought
KeySize         RMB   1
PassEqual       RMB   1                 ; set to find the first greater key, and not the first equal or greater
Node            RMB   2
Next            RMB   2                 ; what the search found
NextOrder       RMB   1                 ; 0 if its key is the one sought
Link            RMB   1                 ; the offset of the link being followed
Before          RMB   16                ; for each link, the last node before the key
Chosen          RMB   2

*--- code
* Goes to byte B of node X.
GoToNode        STX   Temp
                CLRA
* Goes to byte A:B of the node in Temp.
GoToByte        STAA  FileAt
                STAB  FileAt+1
                LDAB  Temp+1
                ANDB  #$0F
                ASLB
                ASLB
                ASLB
                CLRA
                ADDB  FileAt+1
                ADCA  FileAt
                ASLB
                ROLA                    ; A = sectors further on
                LSRB
                STAB  FileAt+2
                LDAB  #4
GoToShift       LSR   Temp
                ROR   Temp+1
                DECB
                BNE   GoToShift
                ADDA  Temp+1
                ADCB  Temp
                STAB  FileAt
                STAA  FileAt+1
                RTS

*--- code
* Out: X = where link Link of node X leads, with its flags.
Follow          LDAB  Link
                JSR   GoToNode
                JMP   GetFileWord

*--- code
* Compares node X's key with Key.  Out: A = -1, 0 or 1, with its flags.
CompareKey      STX   Temp
                LDAA  FileKeyAt
                LDAB  FileKeyAt+1
                ADDB  #LinksSize+2
                ADCA  #0
                JSR   GoToByte
                LDAB  KeySize
                LDX   Key
CompareKeyByte  STX   Ptr
                JSR   GetByte
                LDX   Ptr
                CMPA  0,X
                BNE   KeysDiffer
                INX
                DECB
                BNE   CompareKeyByte
                CLRA
                RTS
KeysDiffer      JMP   Order

*--- code
* Makes Key the whole key in the record area (AreaKey), or the one last read (LastKey).
AreaKey         LDAA  FileArea
                LDAB  FileArea+1
                ADDB  FileKeyAt+1
                ADCA  FileKeyAt
                BRA   WholeKey
LastKey         LDAA  FileIocb
                LDAB  FileIocb+1
                ADDB  #IocbSize+128
                ADCA  #0
WholeKey        STAA  Key
                STAB  Key+1
                LDAA  FileKeySize
                STAA  KeySize
                RTS

*--- code
* Out: X = the entry of Before for Link.
BeforeLink      LDX   #Before
                LDAB  Link
                JMP   AddToX

*--- code
* Finds the first node whose key is not less than Key or, if A is set, is greater.
* Out: Before; Next, or 0; Z set if there is one and it has that key.
Search          STAA  PassEqual
                LDX   #Head
                STX   Node
                LDX   #0
                STX   Next
                LDAA  #LinksSize
                STAA  Link
                STAA  NextOrder
SearchDown      DEC   Link
                DEC   Link
SearchAlong     LDX   Node
                JSR   Follow
                BEQ   SearchStop
                CPX   Next              ; a higher link has already stopped here
                BEQ   SearchStop
                STX   Chosen
                JSR   CompareKey
                BMI   SearchPass
                BNE   SearchFound
                TST   PassEqual
                BEQ   SearchFound
SearchPass      LDX   Chosen
                STX   Node
                BRA   SearchAlong
SearchFound     STAA  NextOrder
                LDX   Chosen
                STX   Next
SearchStop      JSR   BeforeLink
                LDAA  Node
                STAA  0,X
                LDAA  Node+1
                STAA  1,X
                TST   Link
                BNE   SearchDown
                LDAA  NextOrder
                RTS

*--- code
* In: A = mode.
OpenIndexed     JSR   Begin
                JSR   OpenDisk
                LDX   #Head
                STX   FileCurrent
                RTS

*--- code
CloseIndexed    JSR   Begin
                JSR   AllowClose
                JMP   CloseDisk

*--- code
* Reads node X into the record area, and keeps a copy of its key. FileStarted notes that.
Deliver         STX   FileCurrent
                CLR   FileCurrent+2
                CLR   FileLost
                LDAB  #LinksSize
                JSR   GoToNode
                JSR   GetFileWord
                STX   FileLength
                STX   Count
                LDX   FileArea
                JSR   GetBytes
                JSR   AreaKey
                LDX   Key
                STX   Src
                CLR   Count
                STAA  Count+1
                JSR   LastKey
                LDX   Key
                JSR   CopyBytes
                LDAA  #1
                STAA  FileRead
                STAA  FileStarted
                STAA  FileHeld
                TST   FileDuplicates
                BEQ   Delivered
                CLR   Link
                LDX   FileCurrent
                JSR   Follow
                BEQ   Delivered
                JSR   CompareKey
                BNE   Delivered
                LDAA  #$02
                STAA  Status
Delivered       RTS

*--- code
ReadNextIndexed JSR   Begin
                JSR   AllowNext
                LDX   FileCurrent
                TST   FileCurrent+2
                BNE   ReadThis
                CLR   Link
ReadOn          JSR   Follow
                BEQ   ReadEnded
                TST   FileStarted
                BEQ   ReadThis
                STX   Chosen            ; after a DELETE, pass what has since been written before the key last read
                JSR   LastKey
                LDX   Chosen
                JSR   CompareKey
                LDX   Chosen
                ADDA  FileDuplicates
                BLE   ReadOn
ReadThis        JMP   Deliver
ReadEnded       LDAA  #$10
                JMP   Lose

*--- code
ReadKeyed       JSR   Begin
                JSR   AllowRead
                TST   FileAbsent
                BNE   ReadMissing
                JSR   AreaKey
                CLRA
                JSR   Search
                BNE   ReadMissing
                LDX   Next
                JMP   Deliver
ReadMissing     LDAA  #$23
                JMP   Lose

*--- code
* START.  In: A = 0 for NOT LESS, 1 for GREATER, $80 for EQUAL; B = bytes of the key.
StartIndexed    STAB  Turns
                JSR   Begin
                PSHA
                JSR   AllowRead
                TST   FileAbsent
                BNE   StartMissing
                JSR   AreaKey
                LDAA  Turns
                STAA  KeySize
                TSX
                LDAA  0,X
                ANDA  #1
                JSR   Search
                PULB
                BEQ   Started
                TSTB
                BMI   StartMissing
Started         LDX   Next
                BEQ   StartMissing
                STX   FileCurrent
                LDAA  #1
                STAA  FileCurrent+2
                CLR   FileLost
                CLR   FileStarted
                CLR   FileHeld
                RTS
StartMissing    LDAA  #$23
                JMP   Lose

*--- code
* Writes the record's length and bytes at FileAt, filling the rest of the node.
PutNode         LDX   Wanted
                JSR   PutFileWord
                LDAA  FileNodeSize
                LDAB  FileNodeSize+1
                SUBB  #LinksSize+2
                SBCA  #0
                STAA  Wanted
                STAB  Wanted+1
                JMP   PutRecord

*--- code
WriteIndexed    JSR   Begin
                LDAB  #ForOutput+ForExtend
                LDAA  FileTraits
                BITA  #Random
                BEQ   WriteAllowed
                ORAB  #ForUpdate
WriteAllowed    LDAA  #$48
                JSR   Allow
                JSR   FitRecord
                JSR   AreaKey
                LDAA  #1
                JSR   Search
                LDAA  #$21
                LDAB  FileTraits
                BITB  #Random
                BNE   WriteUnique
                LDX   Next
                BNE   WriteInvalid
WriteUnique     LDX   Node
                CPX   #Head
                BEQ   WriteNew
                JSR   CompareKey
                BNE   WriteNew
                LDAA  #$02
                STAA  Status
                TST   FileDuplicates
                BNE   WriteNew
                LDAA  #$21
                LDAB  FileTraits
                BITB  #Random
                BEQ   WriteInvalid
                INCA
WriteInvalid    JMP   Fail
WriteNew        JSR   NewNode
                JMP   LinkNode

*--- code
* Writes the record in a free node, or in a new one.  Out: Chosen.
NewNode         CLR   Link
                LDX   FileFree
                STX   Chosen
                BEQ   NewAtEnd
                JSR   Follow
                STX   FileFree
                BRA   NewLinks
NewAtEnd        LDAA  FileEnd
                CMPA  #$0F              ; a word cannot name a node much further on
                BCS   NewRoom
                LDAA  #$24
                JMP   Fail
NewRoom         LDX   FileEnd
                STX   Chosen
                LDAA  FileEnd+2
                ASLA
                LDAB  #4
NewShift        ASLA
                ROL   Chosen+1
                ROL   Chosen
                DECB
                BNE   NewShift
NewLinks        LDX   Chosen
                CLRB
                JSR   GoToNode
                LDAB  #LinksSize
NewLink         CLRA
                JSR   PutByte
                DECB
                BNE   NewLink
                JMP   PutNode

*--- code
* Puts Chosen after Before: on link 0, and on each next link with a chance of one in four.
LinkNode        JSR   BeforeLink
                LDX   0,X
                STX   Node
                JSR   Follow
                STX   Next
                LDX   Chosen
                JSR   SetLink
                LDX   Chosen
                STX   Next
                LDX   Node
                JSR   SetLink
                LDAA  Link
                ADDA  #2
                STAA  Link
                CMPA  #LinksSize
                BEQ   Linked
                BSR   Toss
                TAB
                BSR   Toss
                ABA
                BEQ   LinkNode
Linked          RTS
* Out: A = the next bit of a shift register that the file keeps.
Toss            CLRA
                LSR   FileSeed
                ROR   FileSeed+1
                BCC   Tossed
                LDAA  FileSeed
                EORA  #$B4
                STAA  FileSeed
                LDAA  #1
Tossed          RTS

*--- code
* Makes link Link of node X lead to Next.
SetLink         LDAB  Link
                JSR   GoToNode
                LDX   Next
                JMP   PutFileWord

*--- code
* Finds the node that a REWRITE or DELETE is about: the one last read if it has Key, else the first
* that has.  Out: Chosen; Before; Z set if it is the one last read.
Choose          CLRA
                JSR   Search
                BNE   ChooseMissing
                TST   FileHeld
                BEQ   ChooseFirst
                LDX   FileCurrent
                JSR   CompareKey
                BNE   ChooseFirst
                LDX   FileCurrent
                STX   Chosen
                CLRA
                RTS
ChooseFirst     LDX   Next
                STX   Chosen
                RTS
ChooseMissing   LDAA  #$23
                JMP   Fail

*--- code
RewriteIndexed  JSR   Begin
                JSR   AllowUpdate
                JSR   FitRecord
                JSR   AreaKey
                LDAB  FileTraits
                ANDB  #Random+ReadFirst
                CMPB  #Random
                BEQ   RewriteChoose
                TST   FileHeld
                BEQ   RewriteUnread
                LDX   FileCurrent
                JSR   CompareKey
                BEQ   RewriteChoose
RewriteUnread   LDAA  #$21
                LDAB  FileTraits
                BITB  #ReadFirst
                BEQ   RewriteInvalid
                LDAA  #$23
RewriteInvalid  JMP   Fail
RewriteChoose   JSR   Choose
                LDX   Chosen
                LDAB  #LinksSize
                JSR   GoToNode
                JMP   PutNode

*--- code
DeleteIndexed   JSR   Begin
                JSR   AllowUpdate
                JSR   LastKey
                LDAA  FileTraits
                BITA  #Random
                BEQ   DeleteChoose
                JSR   AreaKey
DeleteChoose    JSR   Choose
                LDAA  #LinksSize
                STAA  Link
DeleteDown      DEC   Link
                DEC   Link
                JSR   BeforeLink
                LDX   0,X
DeleteAlong     STX   Node              ; it may be among duplicates, or not on this link at all
                JSR   Follow
                BEQ   DeleteLower
                CPX   Chosen
                BEQ   DeleteUnlink
                STX   Next
                JSR   CompareKey
                BNE   DeleteLower
                LDX   Next
                BRA   DeleteAlong
DeleteUnlink    JSR   Follow
                STX   Next
                LDX   Node
                JSR   SetLink
DeleteLower     TST   Link
                BNE   DeleteDown
                LDX   Chosen
                CPX   FileCurrent
                BNE   DeleteFree
                LDX   Node              ; reading goes on from the node before
                STX   FileCurrent
                CLR   FileCurrent+2
                CLR   FileHeld
DeleteFree      LDX   FileFree
                STX   Next
                LDX   Chosen
                STX   FileFree
                JMP   SetLink
