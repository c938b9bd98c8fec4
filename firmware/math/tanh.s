.include "math/exp.s"
.include "math/sinh_cosh.s"

.reg m_sign, x9

; r1 = tanh r1. Below 1 it is sinh/cosh; from there on 1 - 2e/(1 + e) with e = exp(-2|r1|), whose
; small terms do not cancel. The two can share a memo, since their arguments never meet.
tanh:   math_finite_digit .infinite
        expo  x3, r2
        ibge  x3, x0, .far
        call  sinh_cosh
        div   r1, r2, r3
        ret
.far:   cmp   m_sign, r2, r0
        isub  x3, x3, MATH_EXPONENT_BITS
        ibge  x3, x0, .flat
        ishl  x2, m_sign, 1
        isub  x2, x0, x2
        real  r2, x2
        mul   r1, r2, r1
        call  exp
        real  r2, 1
        add   r2, r2, r1
        div   r2, r1, r2
        real  r3, x2
        real  r1, m_sign
        mac   r1, r3, r2
        ret
.flat:  horizon x3, r1                  ; e underflows, with all its terms
        real  r1, m_sign
        trunc r1, r1, x3
        setflags 1
        ret
.infinite:
        math_fail FAILS_UNHELD, "tanh of an infinite number differs from 1 or -1 by less than every power of G, so no record can hold it"
