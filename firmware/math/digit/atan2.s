.include "math/common.s"

MATH_ATAN_DEGREE = sum(j, 1, 20, 64^-j / (2*j + 1) > MATH_NEGLIGIBLE)

; An angle as high + low/G. Sums of the high parts are exact.
.macro math_angle value
  @high = floor((value) * 2^(PRECISION - 3) + 1/2) / 2^(PRECISION - 3)
        .record @high + ((value) - @high) / G
.endmacro

math_atan_table:
.repeat 9, i
        math_angle atan(i / 8)
.endrepeat
math_right_angle:
        math_angle pi / 2
math_straight_angle:
        math_angle pi

.reg m_y, r2
.reg m_x, r3
.reg m_t, r4
.reg m_c, r5
.reg m_angle, r6
.reg m_sum, r7
.reg m_spare, r8
.reg m_y_sign, x4
.reg m_x_sign, x5
.reg m_steep, x6

; r2 = the angle of the point (r3, r2), which is not the origin. In the first octant, with t the
; slope and c the multiple of 1/8 below it, atan t = atan c + atan((t - c)/(1 + t c)).
math_atan2_digit:
        cmp   m_y_sign, m_y, r0
        cmp   m_x_sign, m_x, r0
        mag   m_y, m_y
        mag   m_x, m_x
        cmp   m_steep, m_y, m_x
        iblt  x0, m_steep, .inverse
        div   m_t, m_y, m_x
        jump  .reduce
.inverse:
        div   m_t, m_x, m_y
.reduce:
        scale m_c, m_t, 3
        fix   x3, m_c
        real  m_c, x3
        scale m_c, m_c, -3
        real  m_spare, 1
        mac   m_spare, m_t, m_c
        sub   m_t, m_t, m_c
        div   m_t, m_t, m_spare
        mul   m_c, m_t, m_t
        math_polynomial m_sum, m_c, m_spare, 1, MATH_ATAN_DEGREE, (-1)^j / (2*j + 1)
        mul   m_sum, m_t, m_sum
        ld    m_angle, x3 + math_atan_table
        shift m_sum, m_sum, -UNIT
        add   m_angle, m_angle, m_sum
        shift m_t, m_t, -UNIT
        add   m_angle, m_angle, m_t

        ibge  x0, m_steep, .side
        ld    m_spare, math_right_angle
        sub   m_angle, m_spare, m_angle
.side:  ibge  m_x_sign, x0, .sum
        ld    m_spare, math_straight_angle
        sub   m_angle, m_spare, m_angle
.sum:   real  m_spare, 1
        eval  r2, m_angle, m_spare
        ibge  m_y_sign, x0, .done
        neg   r2, r2
.done:  ret
