      * One account of the master file.
       01  ACCOUNT.
           05  ACCOUNT-NO          PIC 9(8).
           05  HOLDER              PIC X(24).
           05  ACCOUNT-TYPE        PIC X.
               88  SAVINGS         VALUE "S".
           05  BALANCE             PIC S9(9)V99 COMP-3.
           05  OVERDRAFT-LIMIT     PIC S9(7)V99 COMP-3.
           05  OPENED              PIC 9(8).
           05  POSTING-COUNT       PIC S9(4) COMP.
           05  FILLER              PIC X(6).
