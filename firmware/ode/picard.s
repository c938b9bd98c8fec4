; Picard iteration on records: y <- y0 + the integral of f(t0 + s/G, y).
; Pass j makes the term of order j right, and the horizon keeps f from working on any beyond.
;
; The terms before it come out as they did in the pass before, so only the new one is integrated:
; f's digit of order j - 1, over j G^j/s. The last pass integrates all of f, by multiplying with
; -s/G and dividing each digit by its new power. That way a pole or a fractional power, which the
; other passes do not look at, gets into the series and is noticed.

ode_inverse_scale: .records 1

.macro picard_start i
  element y_i, r1, POINT, i
  put   SERIES, i, y_i
  assign ARG, i, trunc, y_i, -UNIT
.endmacro

.macro picard_extend i
  element f_i, r1, SLOPE, i
  digit r1, f_i, x_depth + 2*UNIT
  div   r1, r1, r15
  element series_i, r2, SERIES, i
  add   series_i, series_i, r1
  .if !IN_REGISTERS
    st    series_i, i + SERIES
  .endif
  assign ARG, i, trunc, series_i, x_depth
.endmacro

.macro picard_finish i
  element f_i, r1, SLOPE, i
  mul   r1, r15, f_i
  unweight r1, r1
  element y_i, r2, POINT, i
  add   r1, y_i, r1
  assign SERIES, i, trunc, r1, x_last
.endmacro

; SERIES = the solution's expansion, from x_order calls of f.
ode_picard:
  each  picard_start
  ld    r1, =1
  ld    r2, ode_scale
  div   r1, r1, r2
  st    r1, ode_inverse_scale
  imov  x_depth, -UNIT
  imov  x_pass, 0
  jump  .pass
.extend:
  isub  x1, x0, x_depth + UNIT
  ld    r15, ode_inverse_scale
  real  r1, x_pass
  mul   r15, r1, r15
  shift r15, r15, x1
  each  picard_extend
.pass:
  moving_time x_depth
  call_f
  isub  x_depth, x_depth, UNIT
  iadd  x_pass, x_pass, 1
  iblt  x_last, x_depth, .extend
  ld    r15, ode_integrator
  trunc r15, r15, x_depth         ; so that an exact f cannot run ahead of the pass
  each  picard_finish
  ret
