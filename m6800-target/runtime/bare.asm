* A bare board: a ROM, RAM, and an ACIA at the address that the compiler gives as Acia.

*--- code
* Resets the ACIA, then sets eight bits, no parity, one stop bit and a clock of 16 times the rate.
StartBoard      LDAA  #$03
                STAA  Acia
                LDAA  #$15
                STAA  Acia
                RTS

*--- code
* Sends A to the console. Keeps A, B and X.
PutConsole      PSHB
PutWait         LDAB  Acia
                BITB  #$02
                BEQ   PutWait
                STAA  Acia+1
                PULB
                RTS

*--- code
* Waits for a key and echoes it.  Out: A. Keeps B and X.
GetKey          JMP   GetEchoed

*--- code
* There is nothing to go back to.
Leave           WAI
                BRA   Leave
