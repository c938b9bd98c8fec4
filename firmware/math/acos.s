.include "math/arc.s"

; r1 = acos r1: the angle of the point (r1, sqrt(1 - r1^2)).
acos:   call  math_arc
        math_memoized .digit, 2
        sub   r1, r2, r1
        ret
.digit: mov   r3, r2
        digit r2, r9, 0
        jump  math_atan2_digit
