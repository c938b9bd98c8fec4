; r1 = -1 if r1 is known to be negative, and otherwise 1.
orientation:
        cmp   x2, r1, r0
        ishr  x2, x2, 2
        ior   x2, x2, 1
        real  r1, x2
        ret
