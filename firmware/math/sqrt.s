.include "math/pow_half.s"

; r1 = the square root of r1, from D(y) = y D(u)/2u. Keeps x9 and x11.
sqrt:   imov  x2, 1
        iblt  x1, x0, pow_half.fresh
        math_unless_continued pow_half.changed
        weight r3, r1
        scale r3, r3, -1
        div   r3, r3, r1
        math_grow_from_memo pow_half.changed
