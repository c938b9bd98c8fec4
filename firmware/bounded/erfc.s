.include "bounded/bell.s"
.include "math/erfc.s"

bounded_erfc:
        imov  x_routine, erfc
        bounded_constant r_b, r_eb, -2 / sqrt(pi)
        jump  bounded_bell
