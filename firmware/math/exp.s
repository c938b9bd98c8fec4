.include "math/digit/exp.s"
.include "math/series/grow.s"

; r1 = e^r1, from D(e^u) = e^u D(u). Keeps x2 and x9 to x11.
exp:    digit r2, r1, 0
        cmp   x3, r1, r2
        ibeq  x3, x0, .finite
        iblt  x1, x0, .fresh
        math_unless_continued .changed
        weight r3, r1
        math_grow_from_memo .changed

.changed:
        lead  x3, r1
        iblt  x0, x3, .infinite
        math_unless_same_digit .fresh
        ld    r2, x1 + 1
        ibeq  x8, x0, .done
        digit r2, r2, 0
        jump  .series
.fresh: lead  x3, r1
        iblt  x0, x3, .infinite
        call  math_exp_digit
.series:
        weight r3, r1
        call  math_grow
.done:  math_return_grown

.finite:
        call  math_exp_digit
        mov   r1, r2
        ret

.infinite:
        math_fail FAILS_UNHELD, "exp of an infinite number lies beyond every power of G, so no record can hold it"
