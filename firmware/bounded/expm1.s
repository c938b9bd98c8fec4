.include "bounded/exp.s"
.include "bounded/integral.s"
.include "math/expm1.s"

bounded_expm1:
        horizon x1, r_a
        ibge  x1, x0, bounded_exponent_unknown
        imov  x_routine, expm1
        call  bounded_begin_integral
        call  bounded_exp
        jump  bounded_integrate
