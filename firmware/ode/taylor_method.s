; The program of `solve --method taylor`: expand the solution, take a finite step along the
; polynomial, and repeat.
;
;   ADAPTIVE      0 takes steps of ode_fixed_step
;   GIVEN_ORDER   0 derives the order from TOLERANCE

.if GIVEN_ORDER > 0
  ORDER = GIVEN_ORDER
.else
  ORDER = min(max(ceil(1 - log(TOLERANCE)/2), 4), LENGTH - 1)
.endif
DERIVATIVES = 0
ERROR_CONTROL = 0
SKEW_TIME = 0
SHOW_WORK = 0
ODE_CUTS = SWITCHES + EVENTS > 0

.include "ode/expand.s"
.include "ode/rows.s"
.include "ode/failure.s"
.if ADAPTIVE
  .include "ode/step_size.s"
  .include "ode/check.s"
  .include "ode/creep.s"
.else
  ode_fixed_step: .records 1
  ode_step_grid:  .records ODE_GRID
  ode_node_time:  .records 1
  ode_free:       .records 1
.endif
.if ODE_CUTS
  .include "ode/switches.s"
.endif
.if EVENTS > 0
  .include "ode/events.s"
.endif

ode_step: .records 1              ; u at the end of the step

.macro value_to_argument i
  element series_i, r1, SERIES, i
  assign ARG, i, eval, series_i, r15
.endmacro

.macro value_to_point i
  element series_i, r1, SERIES, i
  assign POINT, i, eval, series_i, r15
.endmacro

ode_set_scale:
  ld    r1, ode_direction
  scale r1, r1, x_scale
  st    r1, ode_scale
  ret

; Ends the step at the time in r1. The step is the difference of two times, so none is lost.
ode_end_step_at:
  st    r1, ode_next_time
  ld    r2, ode_time
  sub   r1, r1, r2
  ld    r2, ode_scale
  div   r1, r1, r2
  st    r1, ode_step
  ret

ode_interpolate:
  ld    r2, ode_time
  sub   r15, r1, r2
  ld    r2, ode_scale
  div   r15, r15, r2
  each  value_to_argument
  ret

.if ADAPTIVE
ode_start_steps:
  ld    r1, ode_from
  st    r1, ode_mark
  ld    r2, ode_to
  sub   r1, r2, r1
  expo  x_node, r1
  imov  x_doubt, 1
  iblt  x_node, x0, .short
  imov  x_node, 0
.short:
  call  ode_least_step
  ibge  x_node, x1, .done
  imov  x_node, x1
.done:
  ret

; Finds SERIES, and a step over which it holds.
ode_plan_step:
  iand  x1, x_steps, ODE_WINDOW - 1
  ibne  x1, x0, .expand
  ibeq  x_steps, x0, .expand
  call  ode_watch_progress
.expand:
  imov  x_scale, x_node
  call  ode_set_scale
  call  ode_expand
  imov  x1, ODE_IRREGULAR
  ibeq  x_attempt, x1, ode_creep
  ist   x0, ode_creeps
  ist   x0, ode_halvings
  call  ode_choose_step
  .if ODE_CUTS
    call  ode_cut_at_switches
    iblt  x_cut, x0, ode_check_step
    ; A step this far inside its series needs no check, and one that is all rounding fails any.
    imov  x_doubt, 1
    ld    r1, ode_step
    ld    r2, ode_free
    scale r2, r2, -10
    bge   r1, r2, ode_check_step
    ret
  .else
    jump  ode_check_step
  .endif
.else
ode_start_steps:
  ld    r1, ode_from
  st    r1, ode_node_time
  ld    r1, ode_fixed_step
  imov  x1, ode_step_grid
  call  ode_make_grid
  ld    r1, ode_fixed_step
  expo  x_scale, r1
  jump  ode_set_scale

ode_plan_step:
  call  ode_expand_or_fail
  ld    r1, ode_node_time
  ld    r2, ode_time
  bne   r1, r2, .resume           ; a switch ended the last step short of the grid
  iadd  x_node, x_node, 1
  imov  x1, ode_step_grid
  imov  x2, x_node
  call  ode_grid_point
  st    r1, ode_node_time
.resume:
  call  ode_end_step_at
  .if ODE_CUTS
    ld    r1, =1
    st    r1, ode_free
    call  ode_cut_at_switches
  .endif
  ret
.endif

start:
  call  ode_initialise
  call  ode_start_rows
  call  ode_start_steps
  .if EVENTS > 0
    call  ode_initial_events
  .endif
.arrived:
  unless_row_due .step
  call  ode_load_point
  call  ode_write_row
  halt_at_end
.step:
  call  ode_plan_step
  call  ode_rows_inside
  ld    r15, ode_step
  each  value_to_point
  ld    r1, ode_next_time
  st    r1, ode_time
  iadd  x_steps, x_steps, 1
  .if EVENTS > 0
    call  ode_events
  .endif
  jump  .arrived
