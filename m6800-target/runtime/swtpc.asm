* The SWTPC 6800, by the calls that MIKBUG and SWTBUG share.

*--- equates
Acia            EQU   $8004
MonitorPut      EQU   $E1D1
MonitorGet      EQU   $E1AC
MonitorLoop     EQU   $E0E3

*--- code
StartBoard      RTS

*--- code
* Sends A to the console. Keeps A, B and X.
PutConsole      PSHA
                JSR   MonitorPut
                PULA
                RTS

*--- code
* Waits for a key and echoes it.  Out: A. Keeps B and X.
GetKey          JMP   MonitorGet

*--- code
Leave           JMP   MonitorLoop
