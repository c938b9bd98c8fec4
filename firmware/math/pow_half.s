.include "math/digit/sqrt.s"
.include "math/grosspower.s"
.include "math/series/grow.s"

; r3 = (x2/2) D(r1)/r1, the rate at which the power grows.
.macro math_half_rate
        weight r3, r1
        real  r4, x2
        scale r4, r4, -1
        mul   r3, r4, r3
        div   r3, r3, r1
.endmacro

; r1 = r1^(x2/2), for an odd x2 that is the same at every use of one memo. The finite digit is a
; root and about |x2|/2 products or quotients, each rounded. Keeps x9 and x11.
pow_half:
        iblt  x1, x0, .fresh
        math_unless_continued .changed
        math_half_rate
        math_grow_from_memo .changed

.changed:
        head  r2, r1
        lead  x3, r1
        ibne  x3, x0, .not_finite
        math_unless_same_digit .fresh
        ld    r2, x1 + 1
        ibeq  x8, x0, .done
        digit r2, r2, 0
        jump  .series

.fresh: head  r2, r1
        lead  x3, r1
        ibne  x3, x0, .not_finite
        blt   r2, r0, .negative
        mov   r7, r2
        call  math_sqrt_digit
        ishr  x3, x2, 1
        ibeq  x3, x0, .series
        iblt  x3, x0, .divide
.multiply:
        mul   r2, r2, r7
        isub  x3, x3, 1
        ibne  x3, x0, .multiply
        jump  .series
.divide:
        div   r2, r2, r7
        iadd  x3, x3, 1
        ibne  x3, x0, .divide

.series:
        tail  r4, r1
        cmp   x3, r4, r0
        ibeq  x3, x0, .done
        horizon x3, r1
        horizon x4, r0
        isub  x3, x3, x4
        isub  x4, x2, 1
        ior   x3, x3, x4
        ibeq  x3, x0, math_exact_root
        math_half_rate
        call  math_grow
.done:  math_return_grown

; (G^p u)^a = G^(p a) u^a
.not_finite:
        blt   r2, r0, .negative
        bterm r2, .shifted
        iblt  x2, x0, .pole
        ret
.pole:  div   r1, r1, r0                ; traps as the division by zero that it is
.shifted:
        isub  x4, x0, x3
        shift r1, r1, x4
        imov  x4, x2
        call  math_half_multiple
        call  pow_half
        shift r1, r1, x10
        ret
.negative:
        math_fail FAILS_DOMAIN, "the square root of a negative number is not real"

.reg m_root, r2
.reg m_twice, r3
.reg m_rest, r4
.reg m_term, r5
.reg m_cross, r6
.reg m_rounds, x5
.reg m_last, x6

; r1 = the root of the exact r1, given its finite digit r2 and its tail r4. Taken term by term, as
; on paper, the root of a perfect square ends, and is exact.
math_exact_root:
        math_limit m_rest, LENGTH
        scale m_twice, m_root, 1
        mov   m_cross, r0               ; -2 (root - its finite digit)
        imov  m_rounds, LENGTH - 1
        imov  m_last, 0
        jump  .test
.term:  lead  m_last, m_rest
        head  m_term, m_rest
        tail  m_rest, m_rest
        div   m_term, m_term, m_twice
        add   m_root, m_root, m_term
        sub   m_cross, m_cross, m_term
        mac   m_rest, m_term, m_cross
        sub   m_cross, m_cross, m_term
        isub  m_rounds, m_rounds, 1
        ibeq  m_rounds, x0, .end
.test:  bterm m_rest, .term
.end:   lead  x3, m_rest
        ishl  m_last, m_last, 1
        ibge  x3, m_last, .endless
        mul   m_term, m_root, m_root
        cmp   x4, m_term, r1
        ibeq  x4, x0, .done
.endless:
        trunc m_root, m_root, x3
.done:  mov   r1, m_root
        ret
