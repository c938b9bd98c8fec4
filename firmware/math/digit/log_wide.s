.include "math/digit/log_reduce.s"

MATH_WIDE_LOG_DEGREE = sum(j, 1, 12, 90^(-2*j) > MATH_NEGLIGIBLE / 2^MATH_EXPONENT_BITS)

; ln(i/32) for i from 23 to 45, as high + low/G. Adding high to a multiple of MATH_LN2_HIGH is exact.
math_log_table:
.repeat 23, i
  @value = log((23 + i) / 32)
  @high = floor(@value / MATH_LN2_QUANTUM + 1/2) * MATH_LN2_QUANTUM
        .record @high + (@value - @high) / G
.endrepeat

.reg m_f, r2
.reg m_c, r3
.reg m_total, r4
.reg m_s, r5
.reg m_s_high, r6
.reg m_rest, r7
.reg m_part, r8
.reg m_spare, r9

; r2 + r3 = ln r2, with MATH_EXPONENT_BITS more bits than a digit has; r2 has MATH_HALF bits.
; ln(2^k (c + f)) = k ln 2 + ln c + 2 atanh(s), with c from the table and s = f/(2c + f).
math_log_wide:
        call  math_log_reduce
        math_round m_c, r2, m_spare, 1/32
        add   m_total, r2, m_c
        sub   m_f, r2, m_c
        div   m_s, m_f, m_total
        math_split m_s_high, m_s, m_spare
        scale m_c, m_c, 5
        fix   x4, m_c

        ; s - s_high = (f - 2c s_high - f s_high)/(2c + f), and each product is exact.
        scale m_c, m_c, -4
        neg   m_s_high, m_s_high
        mov   m_rest, m_f
        mac   m_rest, m_s_high, m_c
        math_split m_part, m_f, m_spare
        mac   m_rest, m_s_high, m_part
        sub   m_part, m_f, m_part
        mac   m_rest, m_s_high, m_part
        div   m_rest, m_rest, m_total
        mul   m_total, m_s, m_s
        math_polynomial m_part, m_total, m_spare, 1, MATH_WIDE_LOG_DEGREE, 1 / (2*j + 1)
        mac   m_rest, m_s, m_part
        scale m_rest, m_rest, 1
        scale m_s_high, m_s_high, 1     ; 2 atanh(s) = rest - s_high

        ld    m_total, x4 + math_log_table - 23
        real  m_part, x3
        ld    m_spare, =MATH_LN2_HIGH + MATH_LN2_LOW / G
        mac   m_total, m_part, m_spare
        digit m_part, m_total, -UNIT
        add   m_rest, m_rest, m_part
        digit m_total, m_total, 0
        sub   m_part, m_total, m_s_high
        add   m_part, m_part, m_rest
        math_split r2, m_part, m_spare
        sub   r3, m_total, r2
        sub   r3, r3, m_s_high
        add   r3, r3, m_rest
        ret
