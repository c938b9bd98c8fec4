.include "math/series/bell.s"

; r1 = erf r1.
erf:    math_finite_digit math_bell_infinite
        math_memoized math_erf_digit, 0
        imov  x2, 2
        jump  math_add_bell
