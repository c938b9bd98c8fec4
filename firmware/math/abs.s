; r1 = |r1|. A bare horizon bounds both signs alike, so it stays as it is.
abs:    cmp   x2, r1, r0
        ibge  x2, x0, .done
        neg   r1, r1
.done:  ret
