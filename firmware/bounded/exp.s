.include "bounded/entire.s"
.include "math/exp.s"

bounded_exp:
        horizon x1, r_a
        ibge  x1, x0, bounded_exponent_unknown
        bounded_entire_routine exp, exp, 2

bounded_exponent_unknown:
        math_fail FAILS_UNDECIDED, "the exponent is known only down to a horizon at or above its finite part, so not even the size of the power is known"
