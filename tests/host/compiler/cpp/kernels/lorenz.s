; The point is in r1 to r3, the slopes from r4 on, and the next argument in r16 to r18.
.reg ten, r20
.reg rho, r21
.reg beta, r22
.reg h, r23
.reg half, r24
.reg sixth, r25

.macro slope k, p
        sub   r(k), r(p + 1), r(p)
        mul   r(k), ten, r(k)
        sub   r(k + 1), rho, r(p + 2)
        mul   r(k + 1), r(p), r(k + 1)
        sub   r(k + 1), r(k + 1), r(p + 1)
        mul   r(k + 2), r(p), r(p + 1)
        mul   r19, beta, r(p + 2)
        sub   r(k + 2), r(k + 2), r19
.endmacro

.macro advance to, by, k
  .repeat 3, i
        mul   r19, by, r(k + i)
        add   r(to + i), r(1 + i), r19
  .endrepeat
.endmacro

start:  real  r1, 1
        mov   r2, r1
        mov   r3, r1
        ld    ten, =10
        ld    rho, =28
        ld    beta, =8/3
        ld    h, =0.01
        ld    half, =0.005
        ld    sixth, =6
        div   sixth, h, sixth
        imov  x1, 100
.step:  slope 4, 1
        advance 16, half, 4
        slope 7, 16
        advance 16, half, 7
        slope 10, 16
        advance 16, h, 10
        slope 13, 16
  .repeat 3, i
        add   r19, r(7 + i), r(10 + i)
        scale r19, r19, 1
        add   r19, r(4 + i), r19
        add   r(4 + i), r19, r(13 + i)
  .endrepeat
        advance 1, sixth, 4
        isub  x1, x1, 1
        ibne  x1, x0, .step
        out   r1
        out   r2
        out   r3
        halt
