; What the maths routines share. docs/numbers.md describes the library.
;
; A public routine splits its argument into a finite digit and an infinitesimal rest. A routine in
; digit/ takes the digit in r2 and leaves its result there; one in series/ adds the infinitesimal
; terms. Both kinds keep r1, x1, x2 and x8 to x11. In comments, D is `weight`: it multiplies each
; term by its power, and so obeys the product and chain rules of a derivative.

.include "math/memo.s"

MATH_EXPONENT_BITS = DIGIT_BITS - PRECISION
; The product of two digits of this many bits is exact.
MATH_HALF = PRECISION >> 1
; A Taylor polynomial ends where its terms fall below this.
MATH_NEGLIGIBLE = 2^-(PRECISION + 4)

; The kinds of failure that a host tells apart.
FAILS_OTHERWISE    = 0
FAILS_UNHELD       = 1                  ; the value exists, but only as a nested one
FAILS_GROSSPOWER   = 2                  ; no record holds this finite power of G
FAILS_UNDECIDED    = 3
FAILS_DOMAIN       = 4
FAILS_ZERO_DIVISOR = 5

; Fails with the kind in x2.
.macro math_fail kind, message
        imov  x2, kind
        fail  message
.endmacro

; result = the sum of coefficient * point^j, for j from `first` to `last`, by Horner's rule.
; `coefficient` is an expression in j. A record holds LENGTH coefficients, so a longer polynomial
; takes several rounds, each with the value so far as its last coefficient.
.macro math_polynomial result, point, spare, first, last, coefficient
  @rounds = max(0, ceil(((last) - (first)) / (LENGTH - 1)) - 1)
  .repeat @rounds + 1, round
    @low = (first) + (@rounds - round) * (LENGTH - 1)
    @origin = @low * (round < @rounds)
    .if round == 0
        ld    result, =sum(j, @low, last, (coefficient) * G^(@origin - j))
    .else
        shift result, result, (@origin - @low - LENGTH + 1) * UNIT
        ld    spare, =sum(j, @low, @low + LENGTH - 2, (coefficient) * G^(@origin - j))
        add   result, spare, result
    .endif
        eval  result, result, point
  .endrepeat
.endmacro

; result = the multiple of `quantum` nearest to value, which is under 2^(PRECISION - 2) quanta.
.macro math_round result, value, spare, quantum
        ld    spare, =3 * 2^(PRECISION - 2) * (quantum)
        add   result, value, spare
        sub   result, result, spare
.endmacro

; high = the first MATH_HALF bits of value, rounded (Veltkamp); value - high has no more than that.
.macro math_split high, value, spare
        ld    spare, =2^(PRECISION - MATH_HALF) + 1
        mul   high, spare, value
        sub   spare, high, value
        sub   high, high, spare
.endmacro

; value = value * 2^exponent, in two steps, which reach twice as far as `scale`. Overwrites exponent.
.macro math_scale value, exponent, spare
        ishr  spare, exponent, 1
        isub  exponent, exponent, spare
        scale value, value, spare
        scale value, value, exponent
.endmacro

; r2 = the finite digit of r1. Goes to `infinite` if r1 has an infinite term.
.macro math_finite_digit infinite
        digit r2, r1, 0
        lead  x3, r1
        iblt  x0, x3, infinite
.endmacro

; Gives an exact infinitesimal the horizon at which its power `degree` starts. Overwrites x3 and x4.
.macro math_limit value, degree
        horizon x3, value
        horizon x4, r0
        ibne  x3, x4, @done
        lead  x4, value
        ibeq  x3, x4, @done
        imov  x3, 0
  .repeat 8, bit
    .if (degree) >> (7 - bit) > 1
        ishl  x3, x3, 1
    .endif
    .if mod((degree) >> (7 - bit), 2)
        iadd  x3, x3, x4
    .endif
  .endrepeat
        trunc value, value, x3
        imov  x3, -1                    ; within half the range of powers, any product fits
        ishl  x3, x3, 38
        trunc value, value, x3
@done:
.endmacro

; Moves the first term of `slope`, which is D(total), into `total`, and adds its share to `fed`.
.macro math_integrate_term total, slope, fed, rate, term
        head  term, slope
        tail  slope, slope
        unweight term, term
        add   total, total, term
        mac   fed, term, rate
.endmacro
