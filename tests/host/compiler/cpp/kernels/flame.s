.reg y, r1
.reg z, r2
.reg near, r3
.reg one, r6
.reg h, r7
.reg epsilon, r8
.reg tolerance, r9

start:  ld    y, =0.01
        ld    one, =1
        ld    h, =1.25
        ld    epsilon, =G^-1 + O(G^-2)
        ld    tolerance, =1e-6
        mov   z, y
        imov  x1, 4
.row:   imov  x2, 40
.step:  imov  x3, 20
.again: add   near, z, epsilon
        mul   r4, near, near
        sub   r5, one, near
        mul   r4, r4, r5
        mul   r4, h, r4
        sub   r5, near, y
        sub   r5, r5, r4
        digit r4, r5, 0
        digit r5, r5, -UNIT
        div   r4, r4, r5
        sub   z, z, r4
        mag   r4, r4
        blt   r4, tolerance, .done
        isub  x3, x3, 1
        ibne  x3, x0, .again
        fail  "Newton's method does not converge"
.done:  mov   y, z
        isub  x2, x2, 1
        ibne  x2, x0, .step
        out   y
        isub  x1, x1, 1
        ibne  x1, x0, .row
        halt
