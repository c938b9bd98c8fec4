.include "math/floor.s"

.reg m_a, r1
.reg m_b, r2
.reg m_a0, r3
.reg m_b0, r4
.reg m_rest, r5
.reg m_step, r6
.reg m_spare, r7
.reg m_shift, x6
.reg m_sign, x7

; r1 = r1 - r2 floor(r1/r2): from zero up to r2, with the sign of r2.
mod:    head  m_b0, m_b
        bterm m_b0, .nonzero
        math_fail FAILS_ZERO_DIVISOR, "mod needs a divisor that is not zero"
.nonzero:
        cmp   m_sign, m_b0, r0
        lead  m_shift, m_b
.infinite:                              ; infinite terms of the quotient are whole
        lead  x3, m_a
        isub  x3, x3, m_shift
        ibge  x0, x3, .finite
        head  m_spare, m_a
        call  math_require_whole_power
        rem   m_a, m_a, m_b, 1
        jump  .infinite

.finite:
        digit m_a0, m_a, m_shift
        digit m_b0, m_b, m_shift
        mag   m_rest, m_a0
        mag   m_b0, m_b0
        blt   m_rest, m_b0, .wrap

        ; Long division in binary: each subtraction is exact.
        expo  x3, m_rest
        expo  x4, m_b0
        isub  x2, x3, x4
        isub  x4, x0, x4
        mov   m_step, m_b0
        math_scale m_step, x4, x5
        math_scale m_step, x3, x5
.bit:   blt   m_rest, m_step, .next
        sub   m_rest, m_rest, m_step
.next:  ibeq  x2, x0, .signed
        isub  x2, x2, 1
        scale m_step, m_step, -1
        jump  .bit
.signed:
        bge   m_a0, r0, .join
        neg   m_rest, m_rest
.join:  tail  m_a, m_a
        shift m_spare, m_rest, m_shift
        add   m_a, m_spare, m_a
        tail  m_step, m_b
        cmp   x3, m_step, r0
        ibeq  x3, x0, .wrap
        sub   m_rest, m_rest, m_a0      ; the divisor's tail counts as often as its first term did
        digit m_b0, m_b, m_shift
        div   m_rest, m_rest, m_b0
        mac   m_a, m_rest, m_step

.wrap:  head  m_spare, m_a
        cmp   x3, m_spare, r0
        iadd  x3, x3, m_sign
        ibne  x3, x0, .done
        add   m_a, m_a, m_b
.done:  ret
