      * An application for motor insurance, and its price.
       01  POLICY.
           05  DRIVER-AGE          PIC 99.
           05  CLAIM-FREE-YEARS    PIC 99.
           05  CAR-VALUE           PIC 9(7)V99 COMP-3.
           05  YEARLY-PRICE        PIC 9(5)V99 COMP-3.
