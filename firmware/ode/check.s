; Checks a step against the equation itself, and halves it until it holds.
;
; At a point u of the step, the defect is u*p'(u) - u*s*f(t + u*s, p(u)). A sound step has about
; `order` times its error there. One point is at the end, where a missing term shows most. An f that
; is flat at both ends would pass that, so the other is at the golden section, which no round number
; hits. An autonomous f gets the second only when there is doubt: it cannot keep a pulse in store.

ODE_ALLOWED = 64*TOLERANCE + 256*EPSILON

ode_probe: .records 1             ; u

.macro check_value i
  element series_i, r1, SERIES, i
  assign ARG, i, eval, series_i, r15
.endmacro

.macro check_defect i
  element series_i, r1, SERIES, i
  element f_i, r2, SLOPE, i
  weight r1, series_i
  eval  r1, r1, r15               ; -u*p'(u)
  mac   r1, r14, f_i
  mag   r1, r1
  ld    r2, i + ode_weights
  mac   r13, r2, r1
.endmacro

; Traps unless the equation holds at the fraction r1 of the step.
ode_check_point:
  ld    r15, ode_step
  mul   r15, r15, r1
  ld    r2, ode_scale
  .if USES_TIME                   ; u must be that of a time that a digit can hold
    ld    r3, ode_time
    mov   r1, r3
    mac   r1, r15, r2
    st    r1, model_time
    sub   r1, r1, r3
    div   r15, r1, r2
  .endif
  st    r15, ode_probe
  each  check_value
  call_f
  .if EVENTS > 0
    call  model_conditions
  .endif
  ld    r15, ode_probe
  ld    r14, ode_scale
  mul   r14, r14, r15
  mov   r13, r0
  each  check_defect
  .if EVENTS > 0
    call  ode_check_conditions
  .endif
  ld    r1, =ODE_ALLOWED
  ld    r2, ode_moved
  mac   r1, r1, r2
  bge   r13, r1, .defect
  ret
.defect:
  fail  "the step does not satisfy the equation"

ode_check_step:
  guard .shorter
  .if !USES_TIME
    ibeq  x_doubt, x0, .end
  .endif
  ld    r1, =(sqrt(5) - 1)/2
  call  ode_check_point
.end:
  ld    r1, =1 - 2^-10            ; just inside: past the end f may be on another branch, or undefined
  call  ode_check_point
  unguard
  imov  x_doubt, 0
  ret
.shorter:
  imov  x_doubt, 1
  imov  x_cut, -1
  ld    r1, ode_step
  scale r1, r1, -1
  ld    r2, ode_motion
  eval  r2, r2, r1
  st    r2, ode_moved
  call  ode_try_step
  ild   x1, ode_halvings
  iadd  x1, x1, 1
  ist   x1, ode_halvings
  imov  x2, 4*PRECISION
  iblt  x1, x2, ode_check_step
  jump  ode_give_up

ode_halvings: .words 1            ; of this step
