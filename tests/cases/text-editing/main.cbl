*> Every kind of editing, over values that suppress, overflow and lose their sign.
identification division.
program-id. editing.
data division.
working-storage section.
01 amounts.
    05 filler pic s9(5)v999 value 0.
    05 filler pic s9(5)v999 value 0.05.
    05 filler pic s9(5)v999 value -0.05.
    05 filler pic s9(5)v999 value -0.001.
    05 filler pic s9(5)v999 value 5.
    05 filler pic s9(5)v999 value -5.555.
    05 filler pic s9(5)v999 value 123.45.
    05 filler pic s9(5)v999 value -1000.
    05 filler pic s9(5)v999 value -10005.
01 redefines amounts.
    05 amount pic s9(5)v999 occurs 9.
01 i pic 99.
01 back pic s9(5)v999.
01 edited.
    05 e0 pic ZZ9.99.
    05 filler pic x value "|".
    05 e1 pic ZZ.ZZ.
    05 filler pic x value "|".
    05 e2 pic **.**.
    05 filler pic x value "|".
    05 e3 pic **9.99-.
    05 filler pic x value "|".
    05 e4 pic +ZZ.ZZ.
    05 filler pic x value "|".
    05 e5 pic ZZ.ZZCR.
    05 filler pic x value "|".
    05 e6 pic **.**DB.
    05 filler pic x value "|".
    05 e7 pic $**.**.
    05 filler pic x value "|".
    05 e8 pic $ZZ.ZZ.
    05 filler pic x value "|".
    05 e9 pic $$.99.
    05 filler pic x value "|".
    05 e10 pic ++.++.
    05 filler pic x value "|".
    05 e11 pic --.--.
    05 filler pic x value "|".
    05 e12 pic $$,$$9.
    05 filler pic x value "|".
    05 e13 pic ZZ,ZZZ.
    05 filler pic x value "|".
    05 e14 pic ZBZ9.
    05 filler pic x value "|".
    05 e15 pic *B*9.
    05 filler pic x value "|".
    05 e16 pic ZZZ0.
    05 filler pic x value "|".
    05 e17 pic ZZ,999.
    05 filler pic x value "|".
    05 e18 pic $$,999.
    05 filler pic x value "|".
    05 e19 pic ZZVZZ.
    05 filler pic x value "|".
    05 e20 pic $$V99.
    05 filler pic x value "|".
    05 e21 pic ZZZPP.
    05 filler pic x value "|".
    05 e22 pic .ZZ.
    05 filler pic x value "|".
    05 e23 pic +.99.
    05 filler pic x value "|".
    05 e24 pic 999+.
    05 filler pic x value "|".
    05 e25 pic ZZ9$CR.
    05 filler pic x value "|".
    05 e26 pic 9999/99/99.
    05 filler pic x value "|".
    05 e27 pic -(6)9.
    05 filler pic x value "|".
    05 blanked pic $$9.99 blank when zero.
01 code-out pic xxbx/0x.
procedure division.
    perform varying i from 1 by 1 until i > 9
        compute e0 e1 e2 e3 e4 e5 e6 e7 e8 e9 = amount (i)
        compute e10 e11 e12 e13 e14 e15 e16 e17 e18 e19 = amount (i)
        compute e20 e21 e22 e23 e24 e25 e26 e27 = amount (i)
        compute blanked rounded = amount (i)
        move e5 to back
        display edited "|" back
    end-perform
    compute e0 = 1000 on size error display "too large " e0 end-compute
    move "abcdef" to code-out
    display code-out
    move zero to code-out
    display code-out
    stop run.
