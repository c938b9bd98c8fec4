; exp, log and powers of nested values. Only these move between a value and an exponent.

.include "bounded/log10.s"
.include "bounded/pow.s"
.include "nested/series.s"

; The digit of an infinite exponent must hold this many bits. Ties are judged by its bound.
NESTED_EXPONENT_BITS = PRECISION >> 2

nested_power_sign: .records 2

; [a] -> [exp a]. The infinite terms of a make a scale, and the rest a series.
nested_exp:
        call  nested_finite_digit
        nested_if_horizon r_a, .unknown
        nested_pick 0
        nested_select NESTED_FINITE + NESTED_SMALL
        nested_series bounded_exp
        nested_push 1
        isub  x_term, x_top, 2 * NESTED_SLOT
.next:  nested_if_end x_term, .done
        ld    r2, x_term + NESTED_EXPONENT
        bge   r0, r2, .done
        ld    r2, x_term + 1
        nested_unless_holds r1, r2, NESTED_EXPONENT_BITS, nested_exponent_lost
        ild   x1, nested_doubt
        ibne  x1, x0, nested_exponent_lost
        iadd  x_left, x_term, NESTED_EXPONENT
        call  nested_rank_of
  .repeat 2, half
        ld    r1, x_term + half
        shift r1, r1, x_rank
        ld    r2, x_top + NESTED_EXPONENT + half
        add   r2, r2, r1
        st    r2, x_top + NESTED_EXPONENT + half
  .endrepeat
        iadd  x_term, x_term, NESTED_TERM
        jump  .next
.done:  call  nested_multiply
        nested_nip 1
        ret
.unknown:
        ild   x1, nested_doubt
        ibne  x1, x0, nested_exponent_lost
        jump  bounded_exponent_unknown

; [a] -> [log s, a/s], where s is the first scale of a, which must be positive.
nested_split_scale:
        nested_if_end x_top, .zero
        head  r1, r1                    ; traps `horizon`
        blt   r1, r0, math_log_negative
        bounded_load x_top + NESTED_EXPONENT
        call  nested_push_zero
        mov   r3, r_a
        jump  .test
.term:  lead  x2, r3
        tail  r3, r3
        ibeq  x2, x0, .too_deep
        digit r1, r_a, x2
        st    r1, nested_pending
        digit r1, r_ea, x2
        st    r1, nested_pending + 1
        ishl  x2, x2, 1
        nested_copy_pair x2 + nested_table, nested_pending + NESTED_EXPONENT
        nested_append nested_pending, .test
.test:  bterm r3, .term

        nested_pick 1
        nested_push 1
        nested_copy_pair x_top - NESTED_SLOT + NESTED_EXPONENT, x_top + NESTED_EXPONENT
        ld    r1, x_top + NESTED_EXPONENT
        neg   r1, r1
        st    r1, x_top + NESTED_EXPONENT
        call  nested_multiply
        isub  x_left, x_top, NESTED_SLOT
        isub  x_right, x_top, 2 * NESTED_SLOT
        call  nested_copy
        nested_nip 1
        ret
.zero:  math_fail FAILS_DOMAIN, "the logarithm of zero is not defined"
.too_deep:
        math_fail FAILS_OTHERWISE, "logarithms of G are nested more than 6 deep"

; [a] -> [log a]
nested_log:
        call  nested_split_scale
        nested_series bounded_log
        jump  nested_add

; [a] -> [log10 a]. The divisor is rounded as the exponent of 10^G is.
nested_log10:
        call  nested_split_scale
        nested_series bounded_log10
        nested_pick 1
        nested_push 10
        call  nested_log
        call  nested_divide
        call  nested_add
        nested_nip 1
        ret

; [a] -> [sqrt a]
nested_sqrt:
        nested_push 1/2
; [a b] -> [a^b]
nested_pow:
        nested_if_end x_top, .one
        nested_unless_plain .general
        bounded_digit r1, r_a, 0
        cmp   x1, r1, r_a
        ibne  x1, x0, .general
        ild   x1, nested_is_plain       ; a plain power that a record cannot hold is never rounded
        ibne  x1, x0, nested_plain_after_all
        call  bounded_snap
        bterm r_ea, .general
        expo  x1, r_a
        isub  x1, x1, 10
        ibge  x1, x0, .general
        fix   x_bits, r_a
        real  r1, x_bits
        beq   r1, r_a, nested_whole_power
.general:
        nested_if_end x_top - NESTED_SLOT, .of_zero
        head  r1, r1                    ; traps `horizon`
        blt   r0, r1, nested_positive_power
        nested_unless_plain .parity
        call  bounded_swap
        bounded_constant r_a, r_ea, -1
        call  bounded_pow
        bounded_store nested_power_sign
        nested_pick 1
        call  nested_negate
        nested_pick 1
        call  nested_positive_power
        nested_nip 2
        bounded_load nested_power_sign
        call  nested_push_record
        jump  nested_multiply
.one:   nested_push 1
        nested_nip 2
        ret
.of_zero:
        call  nested_pop_digit
        head  r1, r_a                   ; traps `horizon`
        blt   r1, r0, nested_divide.by_zero
        ret
.parity:
        math_fail FAILS_OTHERWISE, "a negative number has a power only if the exponent is whole, and that is not known of a nested value"

; [a b] -> [a^b] for a whole b = x_bits, by repeated squaring, which is exact where it can be.
nested_whole_power:
        nested_drop
        ibge  x_bits, x0, .positive
        isub  x_bits, x0, x_bits
        call  .positive
        jump  nested_invert
.positive:
        nested_push 1
        nested_pick 1
.bit:   iand  x1, x_bits, 1             ; [a, the product so far, the square]
        ibeq  x1, x0, .next
        nested_pick 1
        nested_pick 1
        call  nested_multiply
        imov  x_left, x_top
        nested_drop
        isub  x_right, x_top, NESTED_SLOT
        call  nested_copy
.next:  ishr  x_bits, x_bits, 1
        ibeq  x_bits, x0, .done
        nested_pick 0
        call  nested_multiply
        jump  .bit
.done:  nested_drop
        nested_nip 1
        ret

; [a b] -> [a^b]. With a = s u for a scale s, and b0 the finite digit of b, it is
; u^b0 exp(b log s + (b - b0) log u). So 2^(G + 3) has the digit 8, and not exp(3 log 2).
nested_positive_power:
        call  nested_finite_digit
        exact r_a, r_a
        bounded_store nested_parameter
        nested_pick 1
        call  nested_split_scale        ; [a, b, log s, u]
        nested_pick 2
        nested_select NESTED_INFINITE + NESTED_SMALL
        nested_if_end x_top, .exponent
        nested_pick 1
        nested_series bounded_log
        call  nested_multiply
.exponent:
        nested_pick 2
        nested_pick 4
        call  nested_multiply
        call  nested_add
        call  nested_exp
        nested_pick 1
        nested_series bounded_pow
        call  nested_multiply
        nested_nip 4
        ret
