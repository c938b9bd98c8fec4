.include "math/digit/log_reduce.s"

MATH_LOG_DEGREE = sum(j, 1, 30, 0.03^j / (2*j + 1) > MATH_NEGLIGIBLE)

; r1 = the natural logarithm of r1.
log:    math_log_routine math_log_digit, 1

.reg m_f, r2
.reg m_s, r3
.reg m_square, r4
.reg m_sum, r5
.reg m_twos, r6
.reg m_spare, r7

; ln(2^k (1 + f)) = k ln 2 + 2 atanh(s), with s = f/(2 + f). Since 2s = f - s f, the exact f carries
; most of the value: 2 atanh(s) = f + s (2s^2/3 + 2s^4/5 + ... - f).
math_log_digit:
        blt   r2, r0, math_log_negative
        call  math_log_reduce
        real  m_spare, 1
        add   m_s, r2, m_spare
        sub   m_f, r2, m_spare
        div   m_s, m_f, m_s
        mul   m_square, m_s, m_s
        math_polynomial m_sum, m_square, m_spare, 1, MATH_LOG_DEGREE, 2 / (2*j + 1)
        sub   m_sum, m_sum, m_f
        mul   m_sum, m_s, m_sum
        real  m_twos, x3
        ld    m_spare, =MATH_LN2_LOW
        mac   m_sum, m_twos, m_spare
        add   r2, m_f, m_sum
        ld    m_spare, =MATH_LN2_HIGH
        mac   r2, m_twos, m_spare
        ret
