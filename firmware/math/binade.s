.include "math/common.s"

; r1 = the power of two nearest to the first digit of the larger of r1 and r2; 1 if neither has one.
binade: exact r1, r1
        exact r2, r2
        mag   r1, r1
        mag   r2, r2
        bge   r2, r1, .larger
        mov   r2, r1
.larger:
        real  r1, 1
        bterm r2, .digit
        ret
.digit: lead  x2, r2
        digit r2, r2, x2
        expo  x2, r2
        imov  x3, MAX_EXPONENT
        math_scale r1, x2, x4
        expo  x2, r1
        ibeq  x2, x3, .done
        div   r2, r2, r1
        ld    r3, =3/2
        blt   r2, r3, .done
        scale r1, r1, 1
.done:  ret
