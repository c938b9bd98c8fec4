.include "math/digit/exp.s"
.include "math/series/pair.s"

MATH_SINH_DEGREE = sum(j, 1, 20, 1 / fact(2*j) > MATH_NEGLIGIBLE)

; r2 = sinh r1 and r3 = cosh r1.
sinh_cosh:
        math_pair_routine math_sinh_cosh_digit, 1, .infinite
.infinite:
        math_fail FAILS_UNHELD, "sinh and cosh of an infinite number lie beyond every power of G, so no record can hold them"

; r2, r3 = sinh and cosh of r2: by Taylor's series below 1, where exponentials would cancel.
math_sinh_cosh_digit:
        expo  x3, r2
        ibge  x3, x0, .far
        mul   r4, r2, r2
        math_polynomial r3, r4, r6, 0, MATH_SINH_DEGREE, 1 / fact(2*j)
        math_polynomial r5, r4, r6, 1, MATH_SINH_DEGREE, 1 / fact(2*j + 1)
        mac   r2, r2, r5
        ret
.far:   cmp   x7, r2, r0
        mag   r2, r2
        mov   r3, r0
        imov  x3, -1                    ; e^x/2 still fits where e^x just overflows
        call  math_exp_wide
        ld    r4, =1/4
        div   r4, r4, r2
        add   r3, r2, r4
        sub   r2, r2, r4
        ibge  x7, x0, .done
        neg   r2, r2
.done:  ret
