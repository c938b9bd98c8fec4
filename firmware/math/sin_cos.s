.include "math/digit/quadrant.s"
.include "math/series/pair.s"

MATH_SIN_DEGREE = sum(j, 1, 20, 0.79^(2*j) / fact(2*j + 1) > MATH_NEGLIGIBLE)
MATH_COS_DEGREE = sum(j, 1, 20, 0.79^(2*j) / fact(2*j) > MATH_NEGLIGIBLE)

; r2 = sin r1 and r3 = cos r1.
sin_cos:
        math_pair_routine math_sin_cos_digit, -1, .infinite
.infinite:
        math_fail FAILS_OTHERWISE, "sin, cos and tan of an infinite number have no value that a record can hold"

.reg m_angle, r2
.reg m_low, r3
.reg m_square, r4
.reg m_sin, r5
.reg m_cos, r6
.reg m_spare, r7

; r2, r3 = sin and cos of r2.
math_sin_cos_digit:
        cmp   x7, r2, r0
        mag   r2, r2
        call  math_quadrant
        mul   m_square, m_angle, m_angle
        math_polynomial m_cos, m_square, m_spare, 1, MATH_COS_DEGREE, (-1)^j / fact(2*j)
        mul   m_spare, m_angle, m_low
        sub   m_cos, m_cos, m_spare
        real  m_spare, 1
        add   m_cos, m_spare, m_cos
        math_polynomial m_sin, m_square, m_spare, 1, MATH_SIN_DEGREE, (-1)^j / fact(2*j + 1)
        mul   m_sin, m_angle, m_sin
        mac   m_sin, m_low, m_cos
        add   r2, m_angle, m_sin
        mov   r3, m_cos
        iand  x4, x3, 1
        ibeq  x4, x0, .half_turn
        neg   r3, r2
        mov   r2, m_cos
.half_turn:
        iand  x4, x3, 2
        ibeq  x4, x0, .sign
        neg   r2, r2
        neg   r3, r3
.sign:  ibge  x7, x0, .done
        neg   r2, r2
.done:  ret
