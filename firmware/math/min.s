; r1 = the lesser of r1 and r2. If that is undecided they agree down to a horizon, and so does the result.
min:    cmp   x2, r1, r2
        ibge  x0, x2, .done
        isub  x2, x2, 1
        ibeq  x2, x0, .second
        horizon x2, r2
        trunc r1, r1, x2
.done:  ret
.second:
        mov   r1, r2
        ret
