.include "math/digit/log_wide.s"

MATH_LOG10_E = 1 / log(10)
MATH_LOG10_E_HIGH = rounded(MATH_LOG10_E, MATH_HALF)

; r1 = the logarithm of r1 to base 10.
log10:  math_log_routine math_log10_digit, MATH_LOG10_E

; Only the last sum rounds by much, so a power of ten gives a whole number.
math_log10_digit:
        blt   r2, r0, math_log_negative
        call  math_log_wide
        ld    r4, =MATH_LOG10_E
        mul   r3, r3, r4
        ld    r4, =MATH_LOG10_E - MATH_LOG10_E_HIGH
        mac   r3, r2, r4
        ld    r4, =MATH_LOG10_E_HIGH
        mul   r2, r2, r4
        add   r2, r2, r3
        ret
