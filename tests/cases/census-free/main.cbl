*> Free format with nothing to say so, and the newer ways to write names and literals.
program-id. free_form.
environment division.
configuration section.
repository.
    function all intrinsic.
data division.
working-storage section.
>>define build as 2
>>define constant greeting as "hello"
78 max_items value 3.
78 doubled value max_items * 2 + 1.
01 limit-text constant as "lim" & "it".
01 Item_Table.
   05 item_name pic x(4) occurs max_items times. *> sized by a constant
01 c-string pic x(doubled) value z"abc".
01 accented pic x(6) value "café".
01 menu-choice pic 9 value 1.
   88 wants_menu value 1 false 0.
copy "layouts/Account.cpy" replacing ==:p:== by ==old==.
copy "layouts/Account.cpy" replacing ==:p:== by ==new== leading ==acct== by ==item==.
procedure division.
    Display "constants " max_items " " doubled " " limit-text " " greeting End-Display
    display "length of " length of item_table " " length of c-string
    if c-string(4:1) = x"00" and c-string(1:3) <> "abd" display "null-terminated" end-if
    display "hex " x"414243" " " h"FF" " " "con" & x"63" & 'at'
    display "empty [" "" "]"
    display "utf-8 [" accented "] " length(trim(accented))
    display "no FUNCTION " upper-case(reverse("live")) " " max(3 9 4)
    set wants_menu to false
    display "set to false " menu-choice
    move 7 to acct-no of old-account
    move 8 to item-no
    display "copy " old-account " " new-account
>>if build > 1
    display "second build"
>>else
    display "first build"
>>end-if
>>if absent is not defined
    display "absent is not defined"
>>end-if
    replace ==say== by ==display "replaced "== ==twice== by ==2 times==.
    perform twice say "text" end-perform
    replace off.
    display "a line that runs a long way past column 72, which free format reads to its very end" " [end]"
    goback.
