; The check of `taylor`: Picard iteration, y <- y0 + the integral of f(t0 + STEP/G, y), on bounded
; numbers. Outputs each column's derivatives of orders 0 to ORDER, with their bounds.
;
;   EQUATIONS, COLUMNS (the states that are shown), STEP (a power of two, negative to look back)
;   ADVANCE        1 gives the polynomial's derivatives at a distance from t0
;   calc_setup     a subroutine: calc_given = t0, that distance, and then the initial values
;   calc_slopes    a subroutine: calc_results = f(calc_time, calc_states)
;
; In the first attempt the horizon of y is at its first unknown order, which serves wherever f is
; smooth. At a 0/0 or on a switch, later attempts guess the unknown orders and let f work deeper.
; They count only if no pass changes what the passes before it gave. If that is why none does, as
; with a term y/t, the program halts with no output.

.include "calc/write.s"

.reg x_item,    x16                     ; twice the equation's number
.reg x_known,   x17                     ; the power of the last order that is known
.reg x_depth,   x18                     ; the horizon of f's arguments
.reg x_attempt, x19
.reg x_changed, x20

calc_given:   .records 4 + 2*EQUATIONS
calc_series:  .records 2*EQUATIONS
calc_states:  .records 2*EQUATIONS
calc_results: .records 2*EQUATIONS
calc_time:    .records 2
calc_spill:   .records 2
; For each attempt, the orders that f gets to spare. Odd attempts guess zeros. Even ones move off
; the point, each equation at its own rate, for a 0/0 in the states themselves.
calc_spares:  .word 0
              .word 4*UNIT
              .word 4*UNIT
              .word 16*UNIT
              .word 16*UNIT
ATTEMPTS = 5

.macro calc_each count, routine
        imov  x_item, 0
@next:  call  routine
        iadd  x_item, x_item, 2
        imov  x1, 2*(count)
        iblt  x_item, x1, @next
.endmacro

start:  call  calc_setup
        imov  x_attempt, 0
.try:   guard .trapped
        ist   x_attempt, bounded_flat
        calc_each EQUATIONS, calc_begin
        imov  x_known, 0
.pass:  ild   x1, x_attempt + calc_spares
        isub  x_depth, x_known, x1 + UNIT
        bounded_load calc_given
        ld    r1, =STEP*G^-1
        add   r_a, r_a, r1
        trunc r_a, r_a, x_depth
        bounded_store calc_time
        calc_each EQUATIONS, calc_guess
        call  calc_slopes
        calc_each EQUATIONS, calc_integrate
        isub  x_known, x_known, UNIT
        imov  x1, -ORDER*UNIT
        iblt  x1, x_known, .pass
        ibeq  x_attempt, x0, .found
        ibeq  x1, x_known, .pass        ; one more confirms the last order
.found: unguard
        calc_each COLUMNS, calc_write
        halt
.trapped:
        ild   x1, bounded_refused
        ibne  x1, x0, bounded_refuse
        iadd  x_attempt, x_attempt, 1
        imov  x1, ATTEMPTS
        iblt  x_attempt, x1, .try
        ibne  x_changed, x0, .silent
        math_fail FAILS_OTHERWISE, "the solution has no Taylor series here: f has a pole or a fractional power, or is not defined"
.silent:
        halt

calc_begin:
        bounded_load x_item + calc_given + 4
        bounded_store x_item + calc_series
        ret

calc_guess:
        bounded_load x_item + calc_series
        ibeq  x_attempt, x0, .cut
        iand  x1, x_attempt, 1
        ibeq  x1, x0, .move
        digit r1, r_a, 0
        beq   r1, r_a, .store           ; a constant stays exact, so that a root can take it at zero
        jump  .cut
.move:  real  r1, x_item + 2
        shift r1, r1, x_known - UNIT
        add   r_a, r_a, r1
.cut:   trunc r_a, r_a, x_depth
.store: bounded_store x_item + calc_states
        ret

; To integrate is to multiply by -STEP/G and divide each digit by its new power.
calc_integrate:
        bounded_load x_item + calc_results
        digit r1, r_a, x_known          ; traps unless f has come this far
        trunc r_a, r_a, x_known - 1
        imov  x2, 0
        call  bounded_commit_above
        ld    r_b, =-STEP*G^-1
        mov   r_eb, r0
        call  bounded_multiply
        call  bounded_unweight
        bounded_load_second x_item + calc_given + 4
        call  bounded_add
        call  calc_require_series
        exact r_a, r_a
        bounded_load_second x_item + calc_series
        bounded_store x_item + calc_series
        ibeq  x_attempt, x0, .done
        trunc r_a, r_a, x_known - 1
        call  bounded_subtract
        bterm r_a, .changed
.done:  ret
.changed:
        imov  x_changed, 1
        math_fail FAILS_OTHERWISE, "an order of the series feeds back into itself"

calc_write:
        bounded_load x_item + calc_series
        ld    r_b, =STEP
  .if ADVANCE
        ; Section 4.2: the polynomial at H + 1/G holds its own derivatives at H. By Horner's rule.
        bounded_load calc_given + 2
        ld    r1, =G^-1
        add   r_a, r_a, r1
        mov   r_eb, r0
        call  bounded_divide
        bounded_store calc_spill
        mov   r_a, r0
        mov   r_ea, r0
        imov  x_known, -ORDER*UNIT
.term:  bounded_load_second calc_spill
        call  bounded_multiply
        bounded_load_second x_item + calc_series
        digit r_b, r_b, x_known
        bounded_digit r_eb, r_eb, x_known
        call  bounded_add
        iadd  x_known, x_known, UNIT
        ibge  x0, x_known, .term
        real  r_b, 1
  .endif
        jump  calc_write_derivatives
