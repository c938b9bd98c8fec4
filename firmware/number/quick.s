; Short cuts through bounded/arithmetic.s and bounded/compare.s for the usual case: few terms, and
; bounds far below their digits. They give the same digits, but estimate the roundings of a product
; without asking the flag of each term. Any other case goes to those routines.
;
; A routine that knows its bounds to be below the cap clears x_cap.

.include "bounded/compare.s"
.include "math/common.s"

; A product is short if one factor has at most this many terms.
NUMBER_SHORT = 6

; Goes to `label` if the first digit of `value` has more than half the bits of a digit.
.macro number_if_long value, label
        lead  x1, value
        digit r1, value, x1
        math_split r2, r1, r3
        bne   r1, r2, label
.endmacro

; Goes to `label` if the first digit of `value` has a bound, or residue lies above it.
.macro number_if_bounded value, bounds, label
        lead  x1, value
        lead  x2, bounds
        ibge  x2, x1, label
.endmacro

; Returns `operation` of the arguments if they have no bounds and it rounds nothing.
.macro number_try_exact operation
        bterm r_ea, @done
        bterm r_eb, @done
        setflags 0
        operation r_y, r_a, r_b
        getflags x1
        setflags 1
        ibeq  x1, x0, number_exact
@done:
.endmacro

; Goes to `label` if the digits of r_a and r_b at the power x4 differ greatly in size.
.macro number_if_far label
        digit r2, r_a, x4
        digit r3, r_b, x4
        expo  x2, r2
        expo  x3, r3
        iadd  x1, x2, BOUNDED_FAR
        iblt  x1, x3, label
        iadd  x1, x3, BOUNDED_FAR
        iblt  x1, x2, label
.endmacro

number_exact:
        mov   r_a, r_y
        mov   r_ea, r0
        ret

number_subtract:
        neg   r_b, r_b
number_add:
        add   r_y, r_a, r_b
        sub   r1, r_y, r_a
        sub   r2, r_y, r1
        sub   r2, r_a, r2
        sub   r1, r_b, r1
        add   r1, r1, r2
        add   r_ey, r_ea, r_eb
        bterm r1, .rounded
        bterm r_ey, number_finish
        jump  number_exact
.rounded:
        lead  x4, r1                    ; bounded_add tells whether a small part is lost
        number_if_far bounded_add
        ibge  x0, x4, .near
        tail  r2, r1
        bterm r2, .later
        jump  .near
.later: lead  x4, r2
        iblt  x0, x4, bounded_add
        number_if_far bounded_add
.near:  mag   r1, r1
        add   r_ey, r_ey, r1

; Returns r_y with the bounds r_ey. Only if one is above the cap can there be residue.
number_finish:
        mag   r1, r_y
        ld    r2, =2^-NUMBER_CAP
        mul   r1, r2, r1
        sub   r1, r1, r_ey
        mag   r2, r1
        cmp   x1, r1, r2
        ibne  x1, x0, bounded_return
        bounded_note bounded_rounded
        imov  x_cap, 0
        mov   r_a, r_y
        mov   r_ea, r_ey
        ret

; Each digit is a sum of at most k products, where k is the length of the shorter factor. The bound
; is |a| eb + ea (|b| + eb), and k roundings of |a| |b|.
number_multiply:
        number_try_exact mul
        count x4, r_a
        count x5, r_b
        iadd  x6, x4, x5 - 1            ; the terms of the product, if it has no gaps
        iblt  x4, x5, .shorter
        imov  x4, x5
.shorter:
        ibeq  x4, x0, bounded_multiply
        isub  x1, x4, NUMBER_SHORT
        iblt  x0, x1, bounded_multiply
        mul   r_y, r_a, r_b
        bounded_sizes r4, r_a
        bounded_sizes r5, r_b
        ld    r1, x4 + number_roundings - 1
        mul   r6, r1, r4
        mul   r_ey, r6, r5
        count x1, r_ey
        ibeq  x1, x6, .complete
        bounded_least x2, r6            ; it has gaps, or a term has underflowed
        bounded_least x3, r5
        iadd  x2, x2, x3 - MIN_EXPONENT
        iblt  x2, x0, bounded_multiply
        count x1, r6
        count x2, r4
        ibne  x1, x2, bounded_multiply
.complete:
        number_if_bounded r_a, r_ea, .inherited
        number_if_bounded r_b, r_eb, .inherited
        guard number_multiply_in_full   ; the split of a huge digit overflows
        number_if_long r_a, .guarded
        number_if_long r_b, .guarded
        tail  r_ey, r_ey
.guarded:
        guard number_trapped
.inherited:
        mac   r_ey, r4, r_eb
        add   r5, r5, r_eb
        mac   r_ey, r_ea, r5
        jump  number_finish

number_multiply_in_full:
        guard number_trapped
        jump  bounded_multiply

number_roundings:
.repeat NUMBER_SHORT, k
        .record (k + 1)*BOUNDED_ROUNDOFF
.endrepeat

; By a single term, the bound is (ea + |y| eb)/|b|, and one rounding of |y|.
number_divide:
        count x1, r_b
        isub  x1, x1, 1
        ibne  x1, x0, bounded_divide
        lead  x4, r_b
        lead  x1, r_eb
        iblt  x4, x1, bounded_divide
        number_try_exact div
        div   r_y, r_a, r_b
        bounded_sizes r4, r_y
        ld    r1, =BOUNDED_ROUNDOFF
        mul   r_ey, r1, r4
        count x1, r_ey
        count x2, r_a
        ibne  x1, x2, bounded_divide    ; a term may have underflowed
        ibeq  x1, x0, bounded_divide
        number_if_bounded r_a, r_ea, .inherited
        number_if_bounded r_b, r_eb, .inherited
        guard number_divide_in_full
        number_if_long r_b, .guarded
        number_if_long r_y, .guarded
        digit r2, r_b, x4
        mul   r1, r1, r2
        lead  x1, r_a
        digit r2, r_a, x1
        bne   r1, r2, .guarded
        tail  r_ey, r_ey
.guarded:
        guard number_trapped
.inherited:
        mov   r1, r_ea
        mac   r1, r4, r_eb
        bounded_sizes r2, r_b
        div   r1, r1, r2
        add   r_ey, r_ey, r1
        jump  number_finish

number_divide_in_full:
        guard number_trapped
        jump  bounded_divide

; The outcome as `cmp` gives it, or the horizon of the difference if that is undecided. A first
; term of the difference that is well above all bounds decides.
number_order:
        imov  x_cap, 0
        bterm r_ea, .bounded
        bterm r_eb, .bounded
        cmp   x1, r_a, r_b
        isub  x2, x1, 2
        ibne  x2, x0, bounded_integer
.bounded:
        guard .trapped                  ; the difference might overflow
        sub   r1, r_a, r_b
        add   r2, r_ea, r_eb
        scale r2, r2, 2
        guard number_trapped
        mag   r3, r1
        cmp   x1, r3, r2
        isub  x1, x1, 1
        ibne  x1, x0, .doubt
        cmp   x1, r1, r0
        jump  bounded_integer
.trapped:
        guard number_trapped
.doubt: call  bounded_compare
        isub  x2, x1, 2
        ibne  x2, x0, bounded_integer
        ret
