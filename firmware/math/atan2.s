.include "math/digit/atan2.s"

.reg m_y, r1
.reg m_x, r9

; r1 = the angle of the point (x, y) = (r2, r1), above -pi and up to pi; 0 at the origin.
; D(angle) = (x D(y) - y D(x))/(x^2 + y^2).
atan2:  lead  x3, m_y
        lead  x4, r2
        ibge  x3, x4, .shift
        imov  x3, x4
.shift: horizon x4, r0
        ibeq  x3, x4, .done
        isub  x3, x0, x3                ; the same direction, at a finite distance
        shift m_y, m_y, x3
        shift m_x, r2, x3
        digit r2, m_y, 0
        digit r3, m_x, 0
        expo  x2, r2
        expo  x3, r3
        ibge  x2, x3, .angle
        imov  x2, x3
.angle: imov  x8, 0
        bterm r2, .off_axis
        blt   r0, r3, .off_axis
        bge   m_y, r0, .off_axis
        imov  x8, 1                     ; infinitely little below the cut
.off_axis:
        shift r3, r3, -UNIT
        add   r2, r2, r3
        math_memoized .digits, 0
        ibeq  x8, x0, .series
        neg   r2, r2
.series:
        isub  x2, x0, x2                ; and near 1, so that the squares fit
        imov  x3, x2
        math_scale m_y, x2, x4
        math_scale m_x, x3, x4
        weight r3, m_y
        weight r4, m_x
        mul   r3, m_x, r3
        neg   r4, r4
        mac   r3, m_y, r4
        mul   r4, m_x, m_x
        mac   r4, m_y, m_y
        div   r3, r3, r4
        unweight r3, r3
        add   r1, r2, r3
.done:  ret

.digits:
        digit r3, r2, -UNIT
        digit r2, r2, 0
        jump  math_atan2_digit
