; What erf and erfc share.

.include "math/digit/erf.s"
.include "math/series/grow.s"

; r1 = r2 + x2 times the integral of exp(-u^2)/sqrt(pi) D(u), for u = r1. Uses records 2 and 3 of the
; memo.
math_add_bell:
        mov   r9, r2
        digit r2, r1, 0
        cmp   x3, r1, r2
        ibeq  x3, x0, .flat
        math_memoized math_bell_digit, 2
        bterm r2, .grow
.flat:  horizon x3, r1
        trunc r1, r9, x3
        ret
.grow:  weight r8, r1
        real  r3, -2
        mul   r3, r3, r8
        mul   r3, r3, r1
        call  math_grow
        real  r3, x2
        mul   r8, r3, r8
        mul   r2, r8, r2
        unweight r2, r2
        add   r1, r9, r2
        ret

math_bell_infinite:
        math_fail FAILS_UNHELD, "erf and erfc of an infinite number differ from a whole number by less than every power of G, so no record can hold them"
