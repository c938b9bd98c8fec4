; x1 = k, and x2 the power -k. x3 and x4 are the powers of the two factors.
start:  ld    r1, =0.5
        imov  x1, 0
        imov  x2, 0
        imov  x5, 20
.order: mov   r2, r0
        imov  x3, 0
        imov  x4, x2
.sum:   digit r3, r1, x3
        digit r4, r1, x4
        mul   r3, r3, r4
        add   r2, r2, r3
        isub  x3, x3, UNIT
        iadd  x4, x4, UNIT
        ibge  x0, x4, .sum
        iadd  x1, x1, 1
        isub  x2, x2, UNIT
        real  r3, x1
        div   r2, r2, r3
        shift r2, r2, x2
        add   r1, r1, r2
        iblt  x1, x5, .order
        mov   r2, r0
.horner:
        scale r2, r2, -2
        digit r3, r1, x2
        add   r2, r2, r3
        iadd  x2, x2, UNIT
        ibge  x0, x2, .horner
        out   r2
        halt
