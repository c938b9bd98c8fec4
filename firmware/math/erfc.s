.include "math/series/bell.s"

; r1 = erfc r1.
erfc:   math_finite_digit math_bell_infinite
        math_memoized math_erfc_digit, 0
        imov  x2, -2
        jump  math_add_bell
