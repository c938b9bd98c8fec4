; What erf and erfc share.

.include "bounded/exp.s"
.include "bounded/integral.s"
.include "math/digit/erf.s"

bounded_bell_height: .records 2

; x_routine(a), for a function whose slope is b exp(-a^2).
bounded_bell:
        st    r_b, bounded_bell_height
        st    r_eb, bounded_bell_height + 1
        call  bounded_begin_integral
        digit r1, r_a, 0
        expo  x1, r1
        isub  x1, x1, MATH_ERF_FLAT
        iblt  x1, x0, .slope
        sub   r_a, r_a, r1              ; the slope underflows all the same, and no square overflows
        ld    r1, =2^MATH_ERF_FLAT
        add   r_a, r1, r_a
        mov   r_ea, r0
.slope: neg   r_b, r_a
        mov   r_eb, r_ea
        call  bounded_multiply
        call  bounded_exp
        bounded_load_second bounded_bell_height
        call  bounded_multiply
        jump  bounded_integrate
