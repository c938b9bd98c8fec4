; A function that is bounded by way of its slope.

.include "bounded/arithmetic.s"

bounded_integral_argument: .records 2
bounded_integral_value:    .records 1
bounded_integral_first:    .records 2

; Starts on f = x_routine. Keeps both arguments.
bounded_begin_integral:
        imov  x2, 0
        call  bounded_commit_above
        bounded_note_small r_a
        bounded_store bounded_integral_argument
        call  bounded_evaluate
        st    r_y, bounded_integral_value
        digit r2, r_y, 0
        st    r2, bounded_integral_first
        call  bounded_one_rounding
        scale r1, r1, 2
        bterm r1, .rounded
        ld    r1, =BOUNDED_TINY         ; it has underflowed, unless the argument is zero too
.rounded:
        digit r2, r_a, 0
        bterm r2, .store
        mov   r1, r0
.store: st    r1, bounded_integral_first + 1
        ret

; Given f'(a), returns f(a). It is bounded as its finite digit, within 2 places and |f'(a0)| ea0,
; and the integral of f'(a) D(a).
bounded_integrate:
        call  bounded_swap
        bounded_load bounded_integral_argument
        bounded_digit r1, r_ea, 0
        digit r2, r_b, 0
        call  bounded_times
        ld    r2, bounded_integral_first + 1
        add   r1, r1, r2
        st    r1, bounded_integral_first + 1
        call  bounded_weight
        call  bounded_multiply
        call  bounded_unweight
        bounded_load_second bounded_integral_first
        call  bounded_add
        ld    r_b, bounded_integral_value
        jump  bounded_adopt
