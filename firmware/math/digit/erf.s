.include "math/digit/exp.s"

MATH_ERF_DEGREE = sum(j, 1, 40, 0.25^j / fact(j) > MATH_NEGLIGIBLE)
MATH_ERFC_DEGREE = sum(j, 1, 40, 0.75^j / fact(j) > MATH_NEGLIGIBLE)
; The continued fraction needs no more than this many links from 3 on.
MATH_ERFC_LINKS = 10 + ((PRECISION * PRECISION) >> 7) + (PRECISION >> 2)
; From 2^MATH_ERF_FLAT on, exp(-x^2) is zero in every format.
MATH_ERF_FLAT = 8

; For c = i/8, with i from 4 to 24: erfc(c) as high + low/G, then the size of its slope at G^-2.
math_erfc_table:
.repeat 21, i
  @c = (4 + i) / 8
  @value = erfc(@c)
        .record rounded(@value) + (@value - rounded(@value)) / G + 2 / sqrt(pi) * exp(-@c*@c) / G^2
.endrepeat

; r3 = erf(r2) - r2, for an r2 below 1/2 in size.
math_erf_excess:
        mul   r5, r2, r2
        math_polynomial r3, r5, r4, 0, MATH_ERF_DEGREE, 2 / sqrt(pi) * (-1)^j / (fact(j) * (2*j + 1)) - (j == 0)
        mul   r3, r2, r3
        ret

; r2 = erf r2.
math_erf_digit:
        expo  x3, r2
        iadd  x3, x3, 1
        ibge  x3, x0, .far
        call  math_erf_excess
        add   r2, r2, r3
        ret
.far:   cmp   x6, r2, r0
        call  math_erfc_of_size
        real  r3, 1
        sub   r2, r3, r2
        iblt  x0, x6, .done
        neg   r2, r2
.done:  ret

; r2 = erfc r2.
math_erfc_digit:
        expo  x3, r2
        iadd  x3, x3, 1
        ibge  x3, x0, .far
        call  math_erf_excess
        real  r4, 1
        sub   r5, r4, r2
        sub   r4, r4, r5
        sub   r4, r4, r2                ; what rounding took from 1 - x
        sub   r4, r4, r3
        add   r2, r5, r4
        ret
.far:   blt   r0, r2, math_erfc_of_size
        call  math_erfc_of_size
        real  r3, 2
        sub   r2, r3, r2
        ret

.reg m_d, r2
.reg m_a, r3
.reg m_b, r4
.reg m_old, r5
.reg m_term, r6
.reg m_next, r7
.reg m_sum, r8
.reg m_spare, r9
.reg m_count, x3

; r2 = erfc |r2|, from 1/2 on. Below 3 it is erfc(c) less the slope at c times the integral of
; exp(-2cs - s^2) from 0 to d, whose terms obey (n + 1) t[n + 1] = -2cd t[n] - 2d^2 t[n - 1].
math_erfc_of_size:
        mag   r2, r2
        real  r3, 3
        bge   r2, r3, .tail
        math_round m_a, r2, m_spare, 1/8
        sub   m_d, r2, m_a
        scale m_spare, m_a, 3
        fix   x5, m_spare
        real  m_b, -2
        mul   m_b, m_b, m_d
        mul   m_a, m_a, m_b
        mul   m_b, m_d, m_b
        mov   m_old, r0
        mov   m_sum, r0
        real  m_term, 1
        imov  m_count, 1
        imov  x4, MATH_ERFC_DEGREE
.term:  mul   m_next, m_a, m_term
        mac   m_next, m_b, m_old
        mov   m_old, m_term
        real  m_spare, m_count
        div   m_term, m_next, m_spare
        iadd  m_count, m_count, 1
        real  m_spare, m_count
        div   m_next, m_term, m_spare
        add   m_sum, m_sum, m_next
        ibge  x4, m_count, .term
        mac   m_d, m_sum, m_d
        ld    r3, x5 + math_erfc_table - 4
        digit r4, r3, -2*UNIT
        mul   r2, r4, m_d
        digit r4, r3, -UNIT
        sub   r2, r4, r2
        digit r4, r3, 0
        add   r2, r4, r2
        ret

; exp(-x^2)/sqrt(pi) over x + (1/2)/(x + (2/2)/(x + (3/2)/(x + ...))).
.tail:  mov   r9, r2
        imov  m_count, MATH_ERFC_LINKS
.link:  real  r3, m_count
        scale r3, r3, -1
        div   r3, r3, r9
        add   r9, r2, r3
        isub  m_count, m_count, 1
        ibne  m_count, x0, .link
        sub   r4, r9, r2                ; the exponent makes up for the last sum's rounding
        sub   r3, r4, r3
        div   r3, r3, r9
        call  math_bell_wide
        div   r2, r2, r9
        ret

; r2 = exp(-r2^2)/sqrt(pi). The square is that of a short number, which is exact, and a rest.
math_bell_digit:
        mov   r3, r0
; The same, with a tiny r3 added to the exponent. Keeps r9.
math_bell_wide:
        expo  x3, r2
        isub  x3, x3, MATH_ERF_FLAT
        iblt  x3, x0, .split
        ld    r2, =2^MATH_ERF_FLAT
.split: math_round r4, r2, r5, 2^((MATH_EXPONENT_BITS >> 1) + 1 - MATH_HALF)
        sub   r5, r4, r2
        add   r6, r4, r2
        ld    r7, =37/64 - log(pi)/2
        add   r3, r3, r7
        mac   r3, r5, r6
        ld    r5, =-37/64
        neg   r6, r4
        mac   r5, r6, r4
        add   r2, r5, r3
        sub   r5, r5, r2
        add   r3, r5, r3
        imov  x3, 0
        jump  math_exp_wide
