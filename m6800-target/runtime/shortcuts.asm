* Each usage to and from the registers, in one call.
*
* Load... and Operand... take X = descriptor. Store... takes A = mode and X = descriptor.
* ...Integer gives A:B.

*--- code
LoadZoned       JSR   GetZoned
                JMP   Load

*--- code
OperandZoned    JSR   GetZoned
                JMP   Operand

*--- code
LoadPacked      JSR   GetPacked
                JMP   Load

*--- code
OperandPacked   JSR   GetPacked
                JMP   Operand

*--- code
LoadBinary      JSR   GetBinary
                JMP   Load

*--- code
OperandBinary   JSR   GetBinary
                JMP   Operand

*--- code
StoreZoned      JSR   Result
                BCS   StoreZonedNot
                JMP   ToRaw
StoreZonedNot   RTS

*--- code
StorePacked     JSR   Result
                BCS   StorePackedNot
                JMP   ToPacked
StorePackedNot  RTS

*--- code
StoreBinary     JSR   Result
                BCS   StoreBinaryNot
                JMP   ToBinary
StoreBinaryNot  RTS

*--- code
StoreEdited     JSR   Result
                BCS   StoreEditedNot
                JMP   ToEdited
StoreEditedNot  RTS

*--- code
ZonedInteger    JSR   GetZoned
                JMP   Integer

*--- code
PackedInteger   JSR   GetPacked
                JMP   Integer
