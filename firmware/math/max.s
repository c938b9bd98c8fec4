; r1 = the greater of r1 and r2. If that is undecided they agree down to a horizon, and so does the result.
max:    cmp   x2, r2, r1
        ibge  x0, x2, .done
        isub  x2, x2, 1
        ibeq  x2, x0, .second
        horizon x2, r2
        trunc r1, r1, x2
.done:  ret
.second:
        mov   r1, r2
        ret
