; What asin and acos share.

.include "math/digit/atan2.s"
.include "math/sqrt.s"

; r9 = sqrt(1 - u^2) and r2 = the finite digit of u = r1, then r1 = asin u less its finite digit,
; from D(asin u) = D(u)/r9. At 1 and -1 that has fractional powers. Uses records 0 and 1 of the memo.
math_arc:
        real  r2, 1
        sub   r3, r2, r1
        add   r4, r2, r1
        blt   r3, r0, .outside
        blt   r4, r0, .outside
        st    r1, math_arc_argument
        digit r5, r1, 0
        expo  x3, r5
        iadd  x3, x3, 1
        ibge  x3, x0, .factors
        mul   r1, r1, r1
        sub   r1, r2, r1
        jump  .root
.factors:
        mul   r1, r3, r4                ; from 1/2 on one factor is exact, and nothing cancels
.root:  call  sqrt
        mov   r9, r1
        ld    r1, math_arc_argument
        digit r2, r1, 0
        weight r1, r1
        bterm r9, .divide
        ret
.divide:
        div   r1, r1, r9
        unweight r1, r1
        ret
.outside:
        math_fail FAILS_DOMAIN, "asin and acos need a number from -1 to 1"

math_arc_argument: .records 1
