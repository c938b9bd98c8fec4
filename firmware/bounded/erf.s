.include "bounded/bell.s"
.include "math/erf.s"

bounded_erf:
        imov  x_routine, erf
        bounded_constant r_b, r_eb, 2 / sqrt(pi)
        jump  bounded_bell
