; The program of `taylor`: the derivatives of orders 0 to ORDER, a row for each order.
;
;   BACKWARD   1 steps by -1/G
;   ADVANCE    1 gives the polynomial's derivatives at ode_advance from the initial point

ADAPTIVE = 0
DERIVATIVES = 1
.include "ode/expand.s"

ode_advance: .records 1

.reg r_sign,      r12             ; s^j
.reg r_factorial, r13             ; j!

; Section 4.2: the polynomial at H + 1/G holds its own derivatives at H. Each order adds its term
; c_j (H + 1/G)^j to what the lower orders gave.
.macro advance_series i
  element series_i, r1, SERIES, i
  ld    r4, =1
  mov   r5, r0
  imov  x_depth, 0
@term:
  digit r2, series_i, x_depth
  mac   r5, r2, r4
  isub  x_depth, x_depth, UNIT
  ibeq  x_depth, x_last, @done
  mul   r4, r4, r15
  jump  @term
@done:
  put   SERIES, i, r5
.endmacro

.macro derivative_out i
  element series_i, r1, SERIES, i
  digit r1, series_i, x_depth
  mul   r1, r1, r_factorial
  .if EULER_SCHEME && !ADVANCE
    ; Theorem 1 gave the derivative itself, which dividing by j! and back would round.
    ibne  x_attempt, x0, @ready
    ibeq  x_depth, x0, @ready
    ld    r1, i + ode_derivatives
    digit r1, r1, x_depth
@ready:
  .endif
  mul   r1, r1, r_sign
  .if ERROR_CONTROL
    ld    r2, i + ode_errors
    digit r2, r2, x_depth
    ibne  x_depth, x0, @error
    mov   r2, r0
@error:
    mul   r2, r2, r_sign
    add   r3, r1, r2
    out   r3
    out   r1
    out   r2
  .else
    out   r1
  .endif
.endmacro

start:
  call  ode_initialise
  ld    r1, =1 - 2*BACKWARD
  st    r1, ode_scale
  call  ode_expand_or_fail
  .if ERROR_CONTROL
    ibeq  x_attempt, x0, .regular
    fail  "error control needs Euler steps, and f is 0/0, loses orders or stands on a switch here"
.regular:
  .endif
  .if ADVANCE
    ld    r15, ode_advance
    ld    r1, =G^-1
    add   r15, r15, r1
    ld    r1, ode_scale
    mul   r15, r15, r1
    each  advance_series
  .endif
  ld    r_sign, =1
  ld    r_factorial, =1
  imov  x_pass, 0
  imov  x_depth, 0
.order:
  each_below COLUMNS, derivative_out
  iadd  x_pass, x_pass, 1
  isub  x_depth, x_depth, UNIT
  real  r1, x_pass
  mul   r_factorial, r_factorial, r1
  .if BACKWARD && !ADVANCE
    neg   r_sign, r_sign
  .endif
  iblt  x_last, x_depth, .order
  halt
