start:  imov  x1, 1
        imov  x3, 10
.next:  real  r1, x1
        ld    r2, =1
        imov  x2, 8
.again: div   r3, r1, r2
        add   r2, r2, r3
        scale r2, r2, -1
        isub  x2, x2, 1
        ibne  x2, x0, .again
        out   r2
        iadd  x1, x1, 1
        iblt  x1, x3, .next
        halt
