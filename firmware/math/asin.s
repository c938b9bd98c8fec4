.include "math/arc.s"

; r1 = asin r1: the angle of the point (sqrt(1 - r1^2), r1).
asin:   call  math_arc
        math_memoized .digit, 2
        add   r1, r2, r1
        ret
.digit: digit r3, r9, 0
        jump  math_atan2_digit
