; The evaluator's program for nested values: one operation in each run from `start`.
;
; The host writes the words below. A plain operand goes to nested_operands, and a nested one to its
; slot on the stack, with the scales of its exponents in nested_inputs, each after those that it is
; made of. The result is a bounded number in nested_operands if nested_is_plain is then set, and
; otherwise the first slot of the stack.

.include "nested/functions.s"

NESTED_SOFTWARE_TRAP = 10

nested_plain_routine: .word 0
nested_routine:       .word 0
nested_outcomes:      .word 0           ; x1 for the plain routine
nested_arity:         .word 0
nested_kinds:         .word 0           ; bit i is set if operand i is nested
nested_input_count:   .word 0
nested_is_plain:      .word 0           ; during the run, whether all operands are

nested_operands: .records 4
nested_inputs:   .records 2 * NESTED_SCALES

start:  ild   x1, bounded_swallowed
        ist   x1, nested_doubt
        ist   x0, nested_is_plain
        ild   x1, nested_kinds
        ibne  x1, x0, nested_operate
        bounded_note nested_is_plain
        guard .trapped
        jump  nested_plain
.trapped:                               ; a routine fails where no record can hold its value
        ist   x0, bounded_assumed
        cause x1
        isub  x1, x1, NESTED_SOFTWARE_TRAP
        ibeq  x1, x0, nested_operate

; Repeats the plain operation, so that its trap reaches the host.
nested_plain_after_all:
        unguard
nested_plain:
        bounded_load nested_operands
        bounded_load_second nested_operands + 2
        call  nested_call_plain
nested_plain_result:
        unguard
        bounded_store nested_operands
        bounded_note nested_is_plain
        halt

nested_call_plain:
        ild   x1, nested_outcomes
        ild   x2, nested_plain_routine
        jump  x2

nested_operate:
        unguard
        imov  x_top, nested_stack - NESTED_SLOT
        call  nested_begin_table
        imov  x_term, nested_inputs
        ild   x_degree, nested_input_count
.scale: ibeq  x_degree, x0, .operands
        imov  x_left, x_term
        call  nested_rank_exponent
        call  nested_rank_of
        ild   x1, nested_known
        ist   x_rank, x1 + nested_ranks
        iadd  x1, x1, 1
        ist   x1, nested_known
        iadd  x_term, x_term, 2
        isub  x_degree, x_degree, 1
        jump  .scale

.operands:
        ild   x1, nested_kinds
        ishr  x1, x1, x_degree
        iand  x1, x1, 1
        ibne  x1, x0, .nested
        ishl  x1, x_degree, 1
        bounded_load x1 + nested_operands
        call  nested_push_record
        jump  .pushed
.nested:
        iadd  x_top, x_top, NESTED_SLOT
        iadd  x_left, x_top, NESTED_EXPONENT
.term:  nested_if_end x_left - NESTED_EXPONENT, .ranked
        call  nested_rank_exponent
        iadd  x_left, x_left, NESTED_TERM
        jump  .term
.ranked:
        call  nested_check_order
.pushed:
        iadd  x_degree, x_degree, 1
        ild   x1, nested_arity
        iblt  x_degree, x1, .operands

        ild   x1, nested_routine
        call  x1
        call  nested_check_order
        call  nested_to_record
        ibne  x1, x0, nested_plain_result
        ist   x0, nested_is_plain
        halt
