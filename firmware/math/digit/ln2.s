.include "math/common.s"

; A multiple of this by any exponent of the format is exact.
MATH_LN2_QUANTUM = 2^(MATH_EXPONENT_BITS - PRECISION)
MATH_LN2_HIGH = floor(log(2) / MATH_LN2_QUANTUM + 1/2) * MATH_LN2_QUANTUM
MATH_LN2_LOW = log(2) - MATH_LN2_HIGH
