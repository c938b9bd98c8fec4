.include "math/digit/ln2.s"

; Splits r2 > 0 into 2^x3 * r2, with r2 between sqrt(1/2) and sqrt(2). Overwrites r3, x4 and x5.
math_log_reduce:
        expo  x3, r2
        isub  x5, x0, x3
        math_scale r2, x5, x4
        ld    r3, =sqrt(2)
        blt   r2, r3, .done
        scale r2, r2, -1
        iadd  x3, x3, 1
.done:  ret

; The body of a logarithm: r1 = digits(u0) + factor * ln(u/u0), from D(ln u) = D(u)/u.
.macro math_log_routine digits, factor
        head  r2, r1
        lead  x3, r1
        ibne  x3, x0, @not_finite
        math_memoized digits, 0
        weight r3, r1
        div   r3, r3, r1
        unweight r3, r3
  .if factor != 1
        ld    r4, =factor
        mul   r3, r4, r3
  .endif
        add   r1, r2, r3
        ret
@not_finite:
        blt   r2, r0, math_log_negative
        bterm r2, @grosspower
        math_fail FAILS_DOMAIN, "the logarithm of zero is not defined"
@grosspower:
        math_fail FAILS_UNHELD, "the logarithm of an infinite or infinitesimal number needs log(G), which no record can hold"
.endmacro

math_log_negative:
        math_fail FAILS_DOMAIN, "the logarithm of a negative number is not real"
