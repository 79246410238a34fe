01 :p:-account.
   05 acct-no pic 9(3).
   05 filler pic x(2) value "ok".
