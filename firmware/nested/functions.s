; The other functions of nested values. At a finite argument each is its Taylor series.

.include "bounded/atan.s"
.include "bounded/cosh.s"
.include "bounded/floor.s"
.include "bounded/sinh.s"
.include "bounded/tan.s"
.include "bounded/tanh.s"
.include "nested/order.s"
.include "nested/powers.s"

; [a] -> [f(a)], for a function with no routine here. The plain routine says why it has no value at
; an infinite number.
nested_analytic:
        nested_if_infinite .infinite
        ild   x1, nested_plain_routine
        jump  nested_series_of
.infinite:
        call  nested_pop_digit
        head  r_a, r_a                  ; traps `horizon`
        shift r_a, r_a, UNIT
        mov   r_ea, r0
        call  nested_call_plain
        math_fail FAILS_OTHERWISE, "this function is not known at an infinite nested value"

; [a] or [a b] -> [a choice], from the first digits alone, each as an infinitesimal.
nested_choice:
        ild   x1, nested_arity
        ishr  x1, x1, 1
        ibeq  x1, x0, .first
        call  nested_pop_digit
        st    r_a, nested_parameter
.first: call  nested_pop_digit
        shift r_a, r_a, -UNIT
        ld    r_b, nested_parameter
        shift r_b, r_b, -UNIT
        call  nested_call_plain
        jump  nested_push_record

nested_expm1:
        nested_if_infinite .infinite
        jump  nested_analytic
.infinite:
        call  nested_exp
        nested_push -1
        jump  nested_add

nested_log1p:
        nested_if_infinite .sum
        call  nested_finite_digit
        ld    r1, =-1/2
        blt   r1, r_a, nested_analytic
.sum:   nested_push 1
        call  nested_add
        jump  nested_log

nested_erf:
        nested_if_infinite .infinite
        jump  nested_analytic
.infinite:
        call  nested_bell_tail
        jump  nested_subtract

nested_erfc:
        nested_if_infinite .infinite
        jump  nested_analytic
.infinite:
        call  nested_bell_tail
        nested_push 1
        nested_pick 2
        call  nested_subtract
        call  nested_add
        nested_nip 1
        ret

; [a] -> [sign a, sign a - erf a], for an infinite a: exp(-a^2) S(1/a^2)/(a sqrt(pi)), where
; S(w) = 1 - (1/2) w (1 - (3/2) w (1 - ...)).
nested_bell_tail:
        nested_pick 0
        nested_pick 0
        call  nested_multiply
        nested_pick 0
        call  nested_invert
        nested_series .series
        nested_pick 1
        call  nested_negate
        call  nested_exp
        call  nested_multiply
        nested_nip 1
        nested_push 1/sqrt(pi)
        call  nested_multiply
        nested_pick 1
        call  nested_divide
        ld    r1, x_top - NESTED_SLOT   ; a becomes its sign
        cmp   x1, r1, r0
        call  bounded_integer
        call  nested_push_record
        nested_pick 1
        isub  x_left, x_top, NESTED_SLOT
        isub  x_right, x_top, 3 * NESTED_SLOT
        call  nested_copy
        nested_nip 2
        ret
.series:
        bounded_store nested_parameter
        trunc r_a, r0, 0
        mov   r_ea, r0
        imov  x_saved, LENGTH - 1 + mod(LENGTH, 2)
.link:  bounded_load_second nested_parameter
        call  bounded_multiply
        real  r_b, x_saved
        scale r_b, r_b, -1
        mov   r_eb, r0
        call  bounded_multiply
        call  bounded_swap
        bounded_constant r_a, r_ea, 1
        call  bounded_subtract
        isub  x_saved, x_saved, 2
        iblt  x0, x_saved, .link
        ret

; sin/cos, which also holds beside a pole.
nested_tan:
        nested_if_infinite nested_analytic
        nested_pick 0
        nested_series bounded_sin
        nested_pick 1
        nested_series bounded_cos
        call  nested_divide
        nested_nip 1
        ret

nested_sinh:
        nested_if_infinite .infinite
        jump  nested_analytic
.infinite:
        call  nested_exponentials
        call  nested_subtract
        jump  nested_halve

nested_cosh:
        nested_if_infinite .infinite
        jump  nested_analytic
.infinite:
        call  nested_exponentials
        call  nested_add
; [a b] -> [b/2]
nested_halve:
        nested_nip 1
        nested_push 1/2
        jump  nested_multiply

nested_tanh:
        nested_if_infinite .infinite
        jump  nested_analytic
.infinite:                              ; (e - 1)/(e + 1), with e = exp 2a
        nested_push 2
        call  nested_multiply
        call  nested_exp
        nested_pick 0
        nested_push -1
        call  nested_add
        nested_pick 1
        nested_push 1
        call  nested_add
        call  nested_divide
        nested_nip 1
        ret

; [a] -> [a, exp a, exp -a]
nested_exponentials:
        nested_pick 0
        call  nested_exp
        nested_pick 1
        call  nested_negate
        jump  nested_exp

nested_atan:
        nested_if_infinite .infinite
        nested_series bounded_atan
        ret
.infinite:                              ; a right angle, less atan(1/a)
        call  nested_right_angle
        nested_pick 1
        call  nested_invert
        nested_series bounded_atan
        call  nested_subtract
        nested_nip 1
        ret

; [a] -> [a, pi/2], with a minus sign if a is negative.
nested_right_angle:
        nested_push pi/2
        nested_if_end x_top - NESTED_SLOT, .done
        blt   r1, r0, nested_negate
.done:  ret

; [y x] -> [the angle of the point (x, y)], which is not the origin.
nested_atan2:
        nested_if_end x_top, .upright
        nested_pick 1
        nested_pick 1
        call  nested_divide
        call  nested_atan
        ld    r1, x_top - NESTED_SLOT
        blt   r0, r1, .done
        nested_pick 2
        call  nested_right_angle
        nested_nip 1
        nested_pick 0
        call  nested_add
        call  nested_add
        jump  .done
.upright:
        nested_pick 1
        call  nested_right_angle
        nested_nip 1
.done:  nested_nip 2
        ret

nested_asin:
        call  nested_other_leg
        ibeq  x1, x0, nested_analytic
        jump  nested_atan2

nested_acos:
        call  nested_other_leg
        ibeq  x1, x0, nested_analytic
        nested_pick 1
        call  nested_atan2
        nested_nip 1
        ret

; [a] -> [a, sqrt(1 - a^2)] and x1 = 1, if a is nested and its finite digit is 1/2 or more in size.
; At 1 and -1, asin and acos have no Taylor series.
nested_other_leg:
        ild   x1, nested_is_plain
        ibne  x1, x0, .far
        call  nested_finite_digit
        mag   r1, r_a
        ld    r2, =1/2
        blt   r1, r2, .far
        nested_push 1
        nested_pick 1
        nested_pick 0
        call  nested_multiply
        call  nested_subtract
        ld    r1, x_top
        blt   r1, r0, .outside
        call  nested_sqrt
        imov  x1, 1
        ret
.far:   imov  x1, 0
        ret
.outside:
        math_fail FAILS_DOMAIN, "asin and acos need a number from -1 to 1"

; [a] -> [floor a]. The infinite terms must be plain ones, and whole.
nested_floor:
        nested_pick 0
        nested_select NESTED_INFINITE
        nested_unless_plain .unknown
        nested_series bounded_floor
        nested_pick 1
        nested_select NESTED_FINITE + NESTED_SMALL
        nested_series bounded_floor
        call  nested_add
        nested_nip 1
        ret
.unknown:
        math_fail FAILS_OTHERWISE, "the whole part of an infinite nested value is not known"

; [a b] -> [a - b floor(a/b)]
nested_mod:
        nested_pick 1
        nested_pick 1
        call  nested_divide
        call  nested_floor
        call  nested_multiply
        jump  nested_subtract
