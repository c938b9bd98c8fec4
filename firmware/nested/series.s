; A function of a finite nested value, from the bounded routine for plain records.

.include "nested/arithmetic.s"

nested_function:  .word 0
nested_parameter: .records 2            ; the function's second argument, if it has one
nested_center:    .records 2
nested_taylor:    .records NESTED_TERM  ; a coefficient, as a term whose scale is 1

; [a] -> [routine(a)]
.macro nested_series routine
        imov  x1, routine
        call  nested_series_of
.endmacro

; With a = c + s d, where d starts with the digit 1, the routine's value at c + s/G holds the Taylor
; coefficients, and d takes the place of 1/G.
nested_series_of:
        ist   x1, nested_function
        nested_unless_plain .expand
        call  .evaluate
        jump  nested_replace_by_record

.expand:
        call  nested_finite_digit
        head  r1, r_a                   ; traps `horizon`
        bounded_store nested_center
        nested_select NESTED_SMALL
        ld    r_a, x_top
        shift r1, r_a, -UNIT
        ld    r2, nested_center
        add   r1, r2, r1
        st    r1, nested_center
        nested_if_horizon r_a, .coefficients
        mov   r_ea, r0
        call  nested_push_record
        call  nested_divide
.coefficients:
        bounded_load nested_center
        call  .evaluate
        call  nested_push_record
        imov  x_term, x_top
        call  nested_push_zero
        nested_push 1
        imov  x_degree, 0

.next:                                  ; [d, the coefficients, the sum so far, d^degree]
        nested_if_end x_term, .done
        ld    r1, x_term + NESTED_EXPONENT
        ild   x1, nested_ranks + NESTED_LOG_G
        digit r1, r1, x1                ; minus the coefficient's degree
        real  r2, x_degree
        add   r1, r1, r2
        blt   r0, r1, .singular
        beq   r0, r1, .add
        call  .raise
        iadd  x_degree, x_degree, 1
        ld    r1, x_top
        bterm r1, .next
        call  nested_add                ; all that is left lies below the horizon
        jump  .sum
.add:   nested_copy_pair x_term, nested_taylor
        isub  x_sum, x_top, NESTED_SLOT
        imov  x_old, x_sum
        imov  x_row, x_top
        imov  x_factor, nested_taylor
        call  nested_accumulate
        iadd  x_term, x_term, NESTED_TERM
        jump  .next
.done:  nested_drop
        call  nested_settle
.sum:   nested_nip 2
        ret

; Multiplies the power by d, as far as the horizon of the sum.
.raise: isub  x_each, x_top, 3 * NESTED_SLOT
        imov  x_other, x_top
        isub  x_old, x_top, NESTED_SLOT + NESTED_TERM
        call  nested_push_zero
.find:  iadd  x_old, x_old, NESTED_TERM
        nested_if_end x_old, .product
        horizon x1, r1
        ibne  x1, x0, .find
        nested_append x_old, .product
.product:
        call  nested_add_product
        nested_nip 1
        ret

.evaluate:
        bounded_load_second nested_parameter
        ild   x1, nested_function
        jump  x1

.singular:
        math_fail FAILS_OTHERWISE, "the function has no Taylor series at the finite part of this nested value"
