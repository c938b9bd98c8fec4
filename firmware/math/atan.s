.include "math/atan2.s"

; r1 = atan r1, from D(atan u) = D(u)/(1 + u^2).
atan:   lead  x3, r1
        iblt  x0, x3, .large
        digit r2, r1, 0
        expo  x3, r2
        isub  x3, x3, PRECISION
        ibge  x3, x0, .large
        math_memoized .digit, 2
        weight r3, r1
        real  r4, 1
        mac   r4, r1, r1
        div   r3, r3, r4
        unweight r3, r3
        add   r1, r2, r3
        ret
.digit: real  r3, 1
        jump  math_atan2_digit
.large: real  r2, 1
        jump  atan2
