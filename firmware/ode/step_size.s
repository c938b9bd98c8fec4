; The step that the series suggests. A step is measured in units of s: the polynomial at u is the
; solution at ode_time + u*s.
;
;   TOLERANCE, ABSOLUTE_TOLERANCE   a step's error is held under ABSOLUTE_TOLERANCE + TOLERANCE*|y|

ODE_LEAP = 6                      ; a step is at most 2^6 times the scale

ode_weights: .records EQUATIONS   ; 1/(|y| + ABSOLUTE_TOLERANCE/TOLERANCE)
ode_norm:    .records 1           ; order by order, the weighted sum of the coefficients' sizes
ode_motion:  .records 1           ; the same for the states alone, and without order 0
ode_moved:   .records 1           ; ode_motion at the end of the step
ode_free:    .records 1           ; the step before any switch or the end of the run cuts it

.macro measure_state i
  element y_i, r1, POINT, i
  element series_i, r2, SERIES, i
  mag   r1, y_i
  add   r1, r1, r14
  div   r1, r13, r1
  st    r1, i + ode_weights
  mag   r2, series_i
  mac   r15, r1, r2
.endmacro

; Traps unless every series reaches x_order in whole powers.
ode_measure:
  ld    r13, =1
  ld    r14, =ABSOLUTE_TOLERANCE/TOLERANCE
  trunc r15, r0, x_last
  each  measure_state
  digit r1, r15, x_last + UNIT
  digit r1, r15, 0
  sub   r1, r15, r1
  st    r1, ode_motion
  .if SWITCHES > 0
    imov  x1, model_switches
    imov  x2, model_switches + SWITCHES
    call  ode_measure_switches
  .endif
  .if EVENTS > 0
    imov  x1, ode_conditions
    imov  x2, ode_conditions + EVENTS
    call  ode_measure_switches
  .endif
  eval  r1, r15, r0
  st    r15, ode_norm
  ret

; A switch's series must hold over the step too. Only its sign matters, so it has no absolute
; tolerance: it is measured against its own first two terms.
ode_measure_switches:
  ld    r1, x1
  trunc r1, r1, x_last
  exact r1, r1
  tail  r2, r1
  bterm r2, .moving
  jump  .next
.moving:
  mag   r1, r1
  tail  r2, r1
  lead  x3, r1
  digit r3, r1, x3
  lead  x3, r2
  digit r2, r2, x3
  add   r3, r3, r2
  div   r1, r1, r3
  add   r15, r15, r1
.next:
  iadd  x1, x1, 1
  iblt  x1, x2, ode_measure_switches
  ret

; x1 = log2 of the shortest step that is still well clear of the spacing of times.
ode_least_step:
  ld    r1, ode_time
  expo  x1, r1
  isub  x1, x1, PRECISION - 1 - floor(PRECISION/12)
  imov  x2, MIN_EXPONENT + PRECISION
  ibge  x1, x2, .done
  imov  x1, x2
.done:
  ret

; Ends the step at u = r1, or at the end of the run.
ode_set_step:
  scale r1, r1, x_scale
  ld    r2, ode_time
  ld    r3, ode_to
  sub   r4, r3, r2
  mag   r4, r4
  bge   r1, r4, .last
  ld    r4, ode_direction
  mac   r2, r1, r4
  mov   r1, r2
  jump  ode_end_step_at
.last:
  imov  x_doubt, 1
  mov   r1, r3
  jump  ode_end_step_at

; Gives up if u = r1 is less than the least step and does not finish the run. Otherwise makes it
; the next step's scale, in x_node, and sets the step.
ode_try_step:
  mov   r5, r1
  st    r5, ode_free
  expo  x_node, r5
  iadd  x_node, x_node, x_scale
  call  ode_least_step
  imov  x4, x1
  mov   r1, r5
  call  ode_set_step
  ibge  x_node, x4, .done
  imov  x_node, x4
  ld    r1, ode_next_time
  ld    r2, ode_to
  bne   r1, r2, ode_give_up
.done:
  ret

; result = log2 of the size of the norm's digit at `power`, over `order`; hugely negative for 0.
.macro log_root result, power, order
  digit result, r15, power
  expo  x1, result
  real  result, x1 + 1
  real  r4, order
  div   result, result, r4
.endmacro

; The last two coefficients give a radius, and the step is radius * TOLERANCE^(1/order). That alone
; is wrong wherever they happen to be small, so the step is bounded three more ways here, and then
; checked against f in check.s.
ode_choose_step:
  ld    r15, ode_norm
  log_root r1, x_last + UNIT, x_order
  ld    r3, =log(TOLERANCE)/log(2)
  div   r3, r3, r4
  .if ORDER > 1
    log_root r2, x_last + 2*UNIT, x_order - 1
    bge   r1, r2, .larger
    mov   r1, r2
.larger:
  .endif
  sub   r1, r3, r1                ; log2 of u
  ld    r14, ode_motion
  ld    r2, =1.5
  blt   r1, r2, .convert
  call  ode_bound_leap
.convert:
  ld    r2, =MIN_EXPONENT + 1
  blt   r1, r2, ode_give_up
  sub   r1, r1, r2                ; positive, so `fix` rounds down
  fix   x1, r1
  real  r2, x1
  sub   r1, r1, r2
  ld    r2, =1 + 0.65G^-1 + 0.35G^-2    ; 2^x on [0, 1], to 0.5%
  eval  r1, r2, r1
  scale r1, r1, x1 + MIN_EXPONENT + 1

  ; Large terms that cancel would leave their rounding errors behind.
  ld    r3, =8*EQUATIONS
  imov  x1, 10
.shorter:
  eval  r2, r14, r1
  blt   r2, r3, .chosen
  ibeq  x1, x0, .chosen
  isub  x1, x1, 1
  scale r1, r1, -1
  jump  .shorter
.chosen:
  st    r2, ode_moved
  jump  ode_try_step

; Bounds r1, the log2 of a step that is much longer than the one before.
ode_bound_leap:
  imov  x_doubt, 1
  ; Terms that are tiny and still growing, as in the tail of a pulse, tell of something ahead: the
  ; last may be at most 2^order times the first.
  digit r2, r14, x_last + UNIT
  lead  x1, r14
  isub  x1, x1, x_last + UNIT
  ibge  x0, x1, .leap
  beq   r2, r0, .leap
  expo  x2, r2
  expo  x3, r14
  isub  x3, x3, x2
  iadd  x3, x3, x_order
  real  r2, x3
  real  r3, x1
  div   r2, r2, r3
  ld    r3, =UNIT
  mul   r2, r2, r3
  bge   r2, r1, .leap
  mov   r1, r2
.leap:
  ld    r2, =ODE_LEAP
  blt   r1, r2, .done
  ld    r3, =2^20
  blt   r1, r3, .bounded
  ; The last coefficients vanish, and so say nothing: sample the run in 32 to 64 steps.
  ld    r3, ode_from
  ld    r4, ode_to
  sub   r3, r4, r3
  expo  x1, r3
  isub  x4, x1, 5
  call  ode_least_step
  ibge  x4, x1, .sample
  imov  x4, x1
.sample:
  isub  x4, x4, x_scale
  real  r1, x4
  blt   r1, r2, .done
.bounded:
  mov   r1, r2
.done:
  ret
