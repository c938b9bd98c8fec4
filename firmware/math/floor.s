.include "math/common.s"

.reg m_whole, r2
.reg m_digit, r3
.reg m_spare, r4
.reg m_infinite, r5

; r1 = the greatest whole number that is not above r1. Every finite whole number divides G, so a
; term with a positive whole power is whole. Keeps r6 to r9, x1, x2 and x6 to x11.
floor:  digit m_digit, r1, 0
        mov   m_infinite, r0
.peel:  lead  x3, r1
        ibge  x0, x3, .finite
        call  math_require_whole_power
        head  m_spare, r1
        add   m_infinite, m_infinite, m_spare
        tail  r1, r1
        jump  .peel

.finite:
        mov   m_whole, m_digit
        expo  x3, m_digit
        isub  x3, x3, PRECISION - 1
        ibge  x3, x0, .nearest
        getflags x4                     ; rounding to a whole number is what was asked for
        ld    m_spare, =2^(PRECISION - 1)
        bge   m_digit, r0, .round
        neg   m_spare, m_spare
.round: add   m_whole, m_digit, m_spare
        sub   m_whole, m_whole, m_spare
        setflags x4
.nearest:
        bge   r1, m_whole, .done
        real  m_spare, 1
        sub   m_whole, m_whole, m_spare
.done:  add   r1, m_infinite, m_whole
        ret

; Returns if the power x3 > 0 is whole. Overwrites x3 to x5.
math_require_whole_power:
        imov  x4, UNIT << 19
        ishl  x4, x4, 3
        imov  x5, UNIT
.next:  iblt  x3, x4, .halve
        isub  x3, x3, x4
.halve: ishr  x4, x4, 1
        ibge  x4, x5, .next
        ibne  x3, x0, .fraction
        ret
.fraction:
        math_fail FAILS_OTHERWISE, "the whole part of an infinite term with a fractional grosspower is not known"
