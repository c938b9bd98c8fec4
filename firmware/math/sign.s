; r1 = -1, 0 or 1, as r1 is negative, zero or positive.
sign:   head  r1, r1
        cmp   x2, r1, r0
        real  r1, x2
        ret
