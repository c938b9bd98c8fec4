; The program of `solve --method taylor`: expand the solution, take a finite step along the
; polynomial, and repeat.
;
;   ADAPTIVE      0 takes steps of ode_fixed_step
;   GIVEN_ORDER   0 derives the order from TOLERANCE
;   PIECES        1 writes each adaptive step's polynomial

BEST_ORDER = max(ceil(1 - log(TOLERANCE)/2), 4)
NATURAL_ORDER = min(BEST_ORDER, LENGTH - 1)
ORDER = GIVEN_ORDER + NATURAL_ORDER*(GIVEN_ORDER == 0)
DERIVATIVES = 0
ERROR_CONTROL = 0
SKEW_TIME = 0
SHOW_WORK = 0
ODE_CUTS = SWITCHES + EVENTS > 0

.include "ode/expand.s"
.include "ode/rows.s"

.macro value_to_argument i
  element series_i, r1, SERIES, i
  assign ARG, i, eval, series_i, r15
.endmacro

; With a new SERIES: goes to `again` if the sensitivities have jumped, which puts it out of date.
.macro depart again
  .if DIRECTIONS > 0
    call  ode_depart
    ibne  x_count, x0, again
  .endif
.endmacro

.if ADAPTIVE
  .include "ode/adaptive_steps.s"
.else
  .include "ode/given_steps.s"
.endif
.if DELAYED > 0
  .include "ode/delays.s"
.endif
.if ODE_CUTS
  .include "ode/switches.s"
.endif
.if EVENTS > 0
  .include "ode/events.s"
.endif
.if DIRECTIONS > 0
  .include "ode/sensitivity/crossings.s"
.endif
.if PIECES
  .include "ode/pieces.s"
.endif

ode_step:   .records 1            ; u at the end of the step
ode_origin: .records 1            ; what the times of this step count from: see fine.s

.macro value_to_point i
  element series_i, r1, SERIES, i
  assign POINT, i, eval, series_i, r15
.endmacro

; POINT = SERIES at the end of the step.
ode_move_point:
  .if RESUME
    ild   x1, ode_digits_step
    isub  x1, x1, 1
    ibeq  x1, x_steps, ode_take_probed_point
  .endif
  ld    r15, ode_step
  each  value_to_point
  ret

ode_set_scale:
  ld    r1, ode_direction
  scale r1, r1, x_scale
  st    r1, ode_scale
  ret

; Ends the step at the time in r1, unless it ends sooner.
ode_end_step_by:
  ld    r2, ode_next_time
  sub   r2, r2, r1
  ld    r3, ode_direction
  mul   r2, r2, r3
  blt   r0, r2, ode_end_step_at
  ret

; Ends the step at the time in r1. The step is the difference of two times, so none is lost.
ode_end_step_at:
  st    r1, ode_next_time
  ld    r2, ode_origin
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
  .if ADAPTIVE
    ild   x1, ode_fine
    ibeq  x1, x0, .values
    ld    r15, ode_step
  .endif
.values:
  each  value_to_argument
  ret

start:
  call  ode_initialise
  call  ode_start_rows
  call  ode_start_steps
  .if DELAYED > 0
    call  ode_start_past
  .endif
  .if EVENTS > 0
    call  ode_initial_events
  .endif
.arrived:
  .if DIRECTIONS > 0
    arrive ode_show_sensitivities, .step
  .else
    arrive ode_load_point, .step
  .endif
  jump  ode_finish
.step:
  limit_steps
  call  ode_plan_step
  .if DELAYED > 0
    call  ode_keep_step
  .endif
  .if PIECES
    call  ode_write_piece
  .endif
  call  ode_rows_inside
  call  ode_move_point
  ld    r1, ode_time
  st    r1, ode_origin
  ld    r1, ode_next_time
  st    r1, ode_time
  iadd  x_steps, x_steps, 1
  .if ADAPTIVE
    call  ode_track_sizes
  .endif
  .if DIRECTIONS > 0
    call  ode_arrive
  .endif
  .if EVENTS > 0
    call  ode_events
    if_stopped .arrived
  .endif
  ld    r1, ode_time
  ld    r2, ode_origin
  bne   r1, r2, .arrived
  jump  .step
