      * A deposit or a withdrawal.
       01  POSTING.
           05  POSTING-ACCOUNT     PIC 9(8).
           05  POSTING-TYPE        PIC X.
               88  WITHDRAWAL      VALUE "W".
           05  POSTING-AMOUNT      PIC 9(7)V99.
