.include "math/floor.s"

; r1 = the infinite terms of r1, and the even number nearest to its finite digit.
even:   trunc r1, r1, -1
        exact r1, r1
        scale r1, r1, -1
        ld    r2, =1/2
        add   r1, r1, r2
        call  floor
        scale r1, r1, 1
        ret
