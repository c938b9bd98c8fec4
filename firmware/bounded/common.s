; Bounded numbers: a record of digits, and beside it a record that bounds each digit's rounding
; error, to first order. docs/numbers.md gives the rules and the calling convention.
;
; A routine takes its argument in r_a and r_ea, a second one in r_b and r_eb, and leaves its result
; in r_a and r_ea. It may overwrite r1 to r15, x1 to x15 and the flags, and it sets no guard.
; In memory a bounded number is two records: the digits, then the bounds.

.include "math/common.s"

.reg r_a,   r10
.reg r_ea,  r11
.reg r_b,   r12
.reg r_eb,  r13
.reg r_ey,  r14                         ; the result's bounds, while they are summed
.reg r_y,   r15                         ; the result's digits
.reg x_routine, x12                     ; r1 = routine(r1, r2), as in the maths library
.reg x_rounded, x13

BOUNDED_ROUNDOFF = 2^-PRECISION
BOUNDED_TINY = 2^(MIN_EXPONENT + 1 - PRECISION)
; A term this many bits below another has a square that may be hidden by the other's rounding.
BOUNDED_FAR = (3*PRECISION) >> 3
; A function of an argument this many bits below 1 may so hide its fourth power.
BOUNDED_SMALL = (PRECISION >> 2) - 2
; A part with fewer bits than this left in a sum is as good as lost.
BOUNDED_LAST_BITS = 8

; What the routines have met, for the host to read. They only ever set these words to 1.
bounded_rounded:   .word 0              ; some digit has a bound
bounded_assumed:   .word 0              ; a result holds only if some residue was truly zero
bounded_absorbed:  .word 0              ; a small part met a far larger one, so residue may hide it
bounded_swallowed: .word defined(BOUNDED_SWALLOWED)     ; such a part was lost, here or in an input
bounded_underflow: .word 0
bounded_refused:   .word 0              ; the trap was for want of digits, not the function's own

.macro bounded_note word
        imov  x1, 1
        ist   x1, word
.endmacro

.macro bounded_load address
        ld    r_a, address
        ld    r_ea, address + 1
.endmacro

.macro bounded_load_second address
        ld    r_b, address
        ld    r_eb, address + 1
.endmacro

.macro bounded_store address
        st    r_a, address
        st    r_ea, address + 1
.endmacro

; digits, bounds = a finite constant, and what rounding takes from it.
.macro bounded_constant digits, bounds, value
        ld    digits, =value
        ld    bounds, =max(abs((value) - rounded(value)), ((value) != rounded(value)) * BOUNDED_TINY)
.endmacro

; result = the sizes of the known digits.
.macro bounded_sizes result, value
        exact result, value
        mag   result, result
.endmacro

; result = the terms with a power above `power`, and no horizon.
.macro bounded_above result, value, power
        trunc result, value, power
        exact result, result
.endmacro

; result = the digit at `power`, or zero if that is past the horizon. For records of bounds.
.macro bounded_digit result, bounds, power
        exact result, bounds
        digit result, result, power
.endmacro

; result = the least binary exponent among the digits. Overwrites r3 and x1.
.macro bounded_least result, value
        imov  result, 4 * MAX_EXPONENT
        mov   r3, value
        jump  @test
@term:  expo  x1, r3
        tail  r3, r3
        ibge  x1, result, @test
        imov  result, x1
@test:  bterm r3, @term
.endmacro

; result = `constant` at each power where value has a term. Overwrites r3, r6 and x1.
.macro bounded_pattern result, value, constant
        mov   result, r0
        mov   r3, value
        jump  @test
@term:  lead  x1, r3
        tail  r3, r3
        ld    r6, =constant
        shift r6, r6, x1
        add   result, result, r6
@test:  bterm r3, @term
.endmacro

bounded_swap:
        mov   r1, r_a
        mov   r_a, r_b
        mov   r_b, r1
        mov   r1, r_ea
        mov   r_ea, r_eb
        mov   r_eb, r1
        ret

; r1 = r1 * |r2|, for an r1 with no negative digit. Where a digit might underflow, the least
; positive digit is added, so that a bound never vanishes. Overwrites r1 to r6 and x1 to x3 only.
bounded_times:
        bounded_sizes r2, r2
        bounded_least x2, r1
        bounded_least x3, r2
        iadd  x2, x2, x3 - MIN_EXPONENT
        iblt  x2, x0, .small
        mul   r1, r1, r2
        ret
.small: bounded_note bounded_underflow
        bounded_pattern r4, r1, BOUNDED_TINY
        bounded_pattern r5, r2, 1
        mul   r1, r1, r2
        mac   r1, r4, r5
        ret

; r1 = the most that one rounding takes from each digit of r2. Overwrites as bounded_times.
bounded_one_rounding:
        ld    r1, =BOUNDED_ROUNDOFF
        jump  bounded_times

; r_ey = r1 with its digits multiplied by x2, x2 + x3, x2 + 2 x3, ...: each term of a product or a
; series has been through more roundings than the one before.
bounded_staircase:
        horizon x1, r1
        trunc r_ey, r0, x1
        jump  .test
.term:  head  r2, r1
        tail  r1, r1
        real  r3, x2
        mac   r_ey, r3, r2
        iadd  x2, x2, x3
.test:  bterm r1, .term
        ret

; r_y = x_routine(r_a, r_b), and x_rounded = whether that rounded. r_ey = 0.
bounded_evaluate:
        mov   r1, r_a
        call  bounded_call
        mov   r_y, r1
        mov   r_ey, r0
        ret

; r1 = x_routine(r1, r_b), and x_rounded = whether that rounded.
bounded_call:
        mov   r2, r_b
        imov  x1, -1
        setflags 0
        call  x_routine
        getflags x_rounded
        ret

; Takes from r_ey the first terms, as far as x_routine rounds nothing. The flag tells that, since
; nothing rounds below a horizon. The term at the power p needs r_a down to the power p + x14.
bounded_spare_exact:
        bterm r_ey, .try
        ret
.try:   lead  x1, r_ey
        iadd  x1, x1, x14 - 1
        trunc r1, r_a, x1
        call  bounded_call
        ibne  x_rounded, x0, .done
        tail  r_ey, r_ey
        jump  bounded_spare_exact
.done:  ret

; The argument is another way to compute r_b. Returns r_b, which is off by at most their
; difference more. So a function keeps the library's digits, whatever method the library has.
bounded_adopt:
        sub   r1, r_a, r_b
        mag   r1, r1
        add   r_ey, r_ea, r1
        mov   r_y, r_b

; Returns r_y with the bounds r_ey.
bounded_return:
        mov   r_a, r_y
        mov   r_ea, r_ey

; Removes residue: each digit that is at most twice its bound, the factor being room for what the
; first order leaves out. Its bound stays. Digits for whose bounds there was no room go too.
bounded_settle:
        horizon x1, r_a
        horizon x2, r_ea
        ibge  x1, x2, .complete
        trunc r1, r_a, x2
        count x3, r1
        count x4, r_a
        ibeq  x3, x4, .clean
        mov   r_a, r1
.complete:
        bounded_above r_ea, r_ea, x1
.clean: bterm r_ea, .bounded
        ret
.bounded:
        bounded_note bounded_rounded
        mov   r1, r_a
        jump  .test
.term:  lead  x2, r1
        head  r2, r1
        tail  r1, r1
        digit r3, r_ea, x2
        shift r3, r3, x2
        mag   r4, r2
        sub   r5, r4, r3
        blt   r3, r5, .test
        sub   r_a, r_a, r2
        add   r_ea, r_ea, r4
.test:  bterm r1, .term
        ret

; Takes the residue above the argument's first term for a true zero, as a divisor, a sign, a root
; and a logarithm must. Overwrites x1 to x3 only.
bounded_commit:
        lead  x2, r_a
; The same for the residue above the power x2.
bounded_commit_above:
        lead  x3, r_ea
        ibge  x2, x3, .done
        bterm r_ea, .drop
.done:  ret
.drop:  tail  r_ea, r_ea
        bounded_note bounded_assumed
        jump  bounded_commit_above

; x_routine is one of the choices of functions.def, which are exact.
bounded_choice:
        call  bounded_evaluate
        jump  bounded_return

; Where a bound spans a function's period or its scale, no digit of the value means anything.
bounded_refuse:
        bounded_note bounded_refused
        math_fail FAILS_OTHERWISE, "the rounding error of a function's argument is so large that no digit of its value is known"

; Notes an argument so near zero that a function's higher terms fall below its rounding.
.macro bounded_note_small value
        digit r1, value, 0
        bterm r1, @size
        jump  @done
@size:  expo  x1, r1
        iadd  x1, x1, BOUNDED_SMALL
        ibge  x1, x0, @done
        bounded_note bounded_absorbed
        expo  x1, r1                    ; and here its square
        iadd  x1, x1, (PRECISION - BOUNDED_LAST_BITS) >> 1
        ibge  x1, x0, @done
        bounded_note bounded_swallowed
@done:
.endmacro
