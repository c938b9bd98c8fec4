; The baselines, on finite numbers: Euler's method, Heun's, and the classical Runge-Kutta method.
;
;   STAGES   1, 2 or 4
; SERIES holds the weighted sum of the slopes.

.include "ode/fixed_steps.s"

.macro dense_rise vector, i, slope
  .if ROW_GRID
    ld    r3, ode_step
    mul   r3, r3, slope
    st    r3, i + vector
  .endif
.endmacro

; ARG = POINT + r15 * slope
.macro stage_argument i, slope
  element y_i, r2, POINT, i
  mul   r3, r15, slope
  assign ARG, i, add, y_i, r3
.endmacro

.macro first_stage i
  element f_i, r1, SLOPE, i
  dense_rise ode_rise_before, i, f_i
  .if STAGES > 1
    put   SERIES, i, f_i
    stage_argument i, f_i
  .endif
.endmacro

.macro middle_stage i
  element f_i, r1, SLOPE, i
  element sum_i, r2, SERIES, i
  scale r3, f_i, 1
  assign SERIES, i, add, sum_i, r3
  stage_argument i, f_i
.endmacro

.macro last_stage i
  element f_i, r1, SLOPE, i
  dense_rise ode_rise_after, i, f_i
  .if STAGES > 1
    element sum_i, r2, SERIES, i
    add   r1, sum_i, f_i
    mul   r1, r15, r1
  .else
    mul   r1, r15, f_i
  .endif
  element y_i, r2, POINT, i
  dense ode_value_before, i, y_i
  add   r1, y_i, r1
  put   POINT, i, r1
  dense ode_value_after, i, r1
.endmacro

; r15 = the step times 2^exponent, and model_time that far into the step.
.macro stage_at exponent
  ld    r15, ode_step
  .if exponent != 0
    scale r15, r15, exponent
  .endif
  .if USES_TIME
    ld    r1, ode_time
    add   r1, r1, r15
    st    r1, model_time
  .endif
.endmacro

ode_show_point:
  jump  ode_load_point

ode_take_step:
  call  ode_load_point
  call_f
  .if STAGES > 1
    stage_at -(STAGES == 4)
  .endif
  each  first_stage
  .if STAGES == 4
    call_f
    stage_at -1
    each  middle_stage
    call_f
    stage_at 0
    each  middle_stage
  .endif
  ld    r15, ode_step
  .if STAGES > 1
    call_f
    ld    r15, ode_step
    ld    r1, =2*(STAGES - 1)
    div   r15, r15, r1
  .endif
  each  last_stage
  ret
