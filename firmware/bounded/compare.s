; Signs, comparisons and truth values of bounded numbers. Residue decides none of them.

.include "bounded/arithmetic.s"

; A relation is the sum of the outcomes for which it holds.
BOUNDED_LESS    = 1
BOUNDED_EQUAL   = 2
BOUNDED_GREATER = 4

; If this word is not zero, a bare horizon has the sign 0. Otherwise its sign traps `horizon`.
bounded_flat:     .word 0
bounded_outcomes: .words 1
bounded_operands: .records 4

; x1 = -1, 0, 1 or 2, as `cmp` gives it. If it is 2, the result is the horizon of the difference.
bounded_compare:
        cmp   x1, r_a, r0
        cmp   x2, r_b, r0
        iadd  x2, x2, x1
        ibne  x2, x0, .subtract
        ibeq  x1, x0, .subtract
        call  bounded_commit            ; opposite signs decide, and the difference might overflow
        call  bounded_swap
        neg   r_a, r_a
        jump  .sign
.subtract:
        call  bounded_subtract
.sign:  call  bounded_commit
        cmp   x1, r_a, r0
        ret

; -1, 0 or 1, or the horizon of the difference.
bounded_order:
        call  bounded_compare
        isub  x2, x1, 2
        ibne  x2, x0, bounded_integer
        ret

; x1 = -1, 0 or 1, as the first argument is below, equal to or above the second.
bounded_decide:
        call  bounded_compare
        isub  x2, x1, 2
        ibne  x2, x0, .done
        imov  x1, 0
        ild   x2, bounded_flat
        ibne  x2, x0, .done
        head  r1, r_a                   ; traps `horizon`
.done:  ret

bounded_sign:
        mov   r_b, r0
        mov   r_eb, r0
        call  bounded_decide
; Returns the integer x1.
bounded_integer:
        real  r_a, x1
        mov   r_ea, r0
        ret

bounded_heav:
        imov  x1, BOUNDED_EQUAL + BOUNDED_GREATER
        jump  bounded_against_zero
bounded_not:
        imov  x1, BOUNDED_EQUAL
        jump  bounded_against_zero
; 1 for anything but zero.
bounded_truth:
        imov  x1, BOUNDED_LESS + BOUNDED_GREATER
bounded_against_zero:
        mov   r_b, r0
        mov   r_eb, r0
; 1 if the relation x1 holds between the arguments, otherwise 0.
bounded_relation:
        ist   x1, bounded_outcomes
        call  bounded_decide
        ild   x2, bounded_outcomes
        ishr  x1, x2, x1 + 1
        iand  x1, x1, 1
        jump  bounded_integer

; The truth values of both arguments.
bounded_truths:
        st    r_b, bounded_operands
        st    r_eb, bounded_operands + 1
        call  bounded_truth
        st    r_a, bounded_operands + 2
        bounded_load bounded_operands
        call  bounded_truth
        ld    r_b, bounded_operands + 2
        ret

bounded_and:
        call  bounded_truths
        mul   r_a, r_a, r_b
        ret

bounded_or:
        call  bounded_truths
        bterm r_a, .done
        mov   r_a, r_b
.done:  ret

; A bare horizon bounds both signs alike, so it stays as it is.
bounded_abs:
        call  bounded_commit
        cmp   x1, r_a, r0
        iblt  x1, x0, bounded_negate
        ret

bounded_min:
        imov  x1, 1
        jump  bounded_choose
bounded_max:
        imov  x1, -1
; The second argument if the comparison gives x1, otherwise the first. If it is undecided they
; agree down to a horizon, and so does the result.
bounded_choose:
        ist   x1, bounded_outcomes
        bounded_store bounded_operands
        st    r_b, bounded_operands + 2
        st    r_eb, bounded_operands + 3
        call  bounded_compare
        horizon x3, r_a
        ild   x2, bounded_outcomes
        ibeq  x1, x2, .second
        bounded_load bounded_operands
        isub  x1, x1, 2
        ibne  x1, x0, .done
        trunc r_a, r_a, x3
        jump  bounded_settle
.second:
        bounded_load bounded_operands + 2
.done:  ret

; No terms, and the argument's first power as the horizon.
bounded_big_o:
        call  bounded_commit
        lead  x1, r_a
        trunc r_a, r0, x1
        mov   r_ea, r0
        ret

; Fails if the argument's sign is known to be below `least_sign`.
.macro bounded_require least_sign, message
        call  bounded_commit
        cmp   x1, r_a, r0
        imov  x2, least_sign
        ibge  x1, x2, @holds
        math_fail FAILS_DOMAIN, message
@holds:
.endmacro
