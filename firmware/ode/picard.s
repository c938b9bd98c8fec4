; Picard iteration on records: y <- y0 + the integral of f(t0 + s/G, y).
; Pass j makes the term of order j right, and the horizon keeps it from working on any beyond.
; Multiplying by -s/G and dividing each digit by its new power integrates term by term.

.macro picard_start i
  element y_i, r1, POINT, i
  assign ARG, i, trunc, y_i, -UNIT
.endmacro

.macro picard_integrate i
  element f_i, r1, SLOPE, i
  mul   r1, r15, f_i
  unweight r1, r1
  element y_i, r2, POINT, i
  assign ARG, i, add, y_i, r1
.endmacro

.macro picard_finish i
  element y_i, r1, ARG, i
  assign SERIES, i, trunc, y_i, x_last
.endmacro

; SERIES = the solution's expansion, from x_order calls of f.
ode_picard:
  each  picard_start
  imov  x_depth, -UNIT
.pass:
  moving_time x_depth
  call_f
  isub  x_depth, x_depth, UNIT
  ld    r15, ode_integrator
  trunc r15, r15, x_depth         ; so that an exact f cannot run ahead of the pass
  each  picard_integrate
  iblt  x_last, x_depth, .pass
  each  picard_finish
  ret
