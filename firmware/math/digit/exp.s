.include "math/digit/ln2.s"

MATH_EXP_DEGREE = sum(j, 1, 30, 0.35^j / fact(j) > MATH_NEGLIGIBLE)

.reg m_x, r2
.reg m_low, r3
.reg m_k, r4
.reg m_r, r5
.reg m_sum, r6
.reg m_spare, r7
.reg m_twos, x3
.reg m_size, x4

; r2 = e^r2 = 2^k e^r, where r = r2 - k ln 2 is at most (ln 2)/2 in size.
math_exp_digit:
        mov   m_low, r0
        imov  m_twos, 0
; r2 = 2^x3 e^(r2 + r3), for an r3 below r2's last place and an x3 of 0 or -1.
math_exp_wide:
        expo  m_size, m_x
        isub  m_size, m_size, MATH_EXPONENT_BITS - 1
        ibge  m_size, x0, .out_of_range
        ld    m_k, =1 / log(2)
        mul   m_k, m_k, m_x
        math_round m_k, m_k, m_spare, 1
        ld    m_spare, =-MATH_LN2_HIGH
        mac   m_x, m_k, m_spare
        ld    m_spare, =-MATH_LN2_LOW
        mac   m_low, m_k, m_spare
        add   m_r, m_x, m_low
        math_polynomial m_sum, m_r, m_spare, 2, MATH_EXP_DEGREE, 1 / fact(j)
        add   m_sum, m_sum, m_low
        add   m_sum, m_sum, m_x
        real  m_x, 1
        add   m_x, m_x, m_sum
        fix   m_size, m_k
        iadd  m_twos, m_twos, m_size
        math_scale m_x, m_twos, m_size
        ret

; Squaring an extreme digit overflows, or underflows to zero, as the result would.
.out_of_range:
        ld    m_spare, =2^MAX_EXPONENT
        blt   r0, m_x, .square
        ld    m_spare, =2^MIN_EXPONENT
.square:
        mul   m_x, m_spare, m_spare
        ret
