; The program of `diff`, which is Theorem 2: the digit of s(z + STEP/G) at G^-j is STEP^j/j! times
; s's j-th derivative at z. Outputs the derivatives of orders 0 to ORDER, with their bounds.
;
;   calc_point        z, as a bounded number
;   STEP              a power of two; negative for the derivatives from the left
;   calc_expression   a subroutine: calc_results = s(calc_time)

.include "calc/write.s"

.reg x_spare, x16                       ; how far the argument reaches past the order

TRAP_HORIZON = 8

calc_results: .records 2
calc_time:    .records 2

; Terms past the order are not wanted, and might overflow. So s first works to that order alone,
; and goes deeper only if a division or a root has cost it some. The last try sets no horizon.
start:  imov  x_spare, UNIT
.try:   guard .trapped
        ist   x0, bounded_assumed
        bounded_load calc_point
        ld    r1, =STEP*G^-1
        add   r_a, r_a, r1
        imov  x1, LENGTH*UNIT
        iblt  x1, x_spare, .evaluate
        isub  x1, x0, x_spare
        trunc r_a, r_a, x1 - ORDER*UNIT
.evaluate:
        bounded_store calc_time
        call  calc_expression
        bounded_load calc_results
        digit r1, r_a, -ORDER*UNIT
        guard .irregular
        call  calc_require_series
        unguard
        ld    r_b, =STEP
        call  calc_write_derivatives
        halt

.trapped:
        cause x1
        ixor  x1, x1, TRAP_HORIZON
        ibne  x1, x0, .undefined
        imov  x2, x_spare
        ishl  x_spare, x_spare, 1
        imov  x1, LENGTH*UNIT
        ibge  x1, x2, .try
        math_fail FAILS_OTHERWISE, "a divisor, a root or a switch in the function is zero to every order that a record holds, or leaves too few for this derivative"
.undefined:
        call  calc_expression           ; unguarded, for its own message
        halt
.irregular:
        math_fail FAILS_OTHERWISE, "the function has no derivatives to this order here: it has a pole or a fractional power"
