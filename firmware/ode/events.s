; Events. switches.s ends a step at a condition's root; whether the event fires is decided by the
; condition's sign at the new point, so that rounding can neither repeat nor lose one. A condition can
; also jump as the solution leaves a point, which the first term of its series shows.
;
;   model_conditions   a subroutine: model_values = the conditions at model_time and ARG
;   model_directions   a record for each event: 1 rising, -1 falling, 0 either
;   model_handlers     a record for each: the address of a subroutine that sets POINT from ARG
;   REPORT_EVENTS      1 writes the time and the states at each firing
;   STOPS              1 for events that only observe. ode_stops then has a record for each: the firing
;                      that ends the run, or 0. One also fires if it starts on zero and leaves its way.

model_values:   .records EVENTS
ode_conditions: .records EVENTS   ; each one's series over the step
ode_before:     .records EVENTS   ; its sign when it was last looked at
ode_residues:   .records EVENTS   ; how far past zero it fired, until it is back
ode_has_sunk:   .word 0           ; whether the note below has been given
ode_fired_at:
.repeat EVENTS
  .record G                       ; never
.endrepeat

.macro each_event label
  iadd  x_item, x_item, 1
  imov  x1, EVENTS
  iblt  x_item, x1, label
.endmacro

ode_stopped: .word 0

.macro if_stopped target
  .if STOPS
    ild   x1, ode_stopped
    ibne  x1, x0, target
  .endif
.endmacro

ode_expand_conditions:
  call  ode_load_series
  call  model_conditions
  imov  x_item, 0
.next:
  ld    r1, x_item + model_values
  exact r1, r1
  eval  r2, r1, r0                ; traps unless the powers are whole
  st    r1, x_item + ode_conditions
  each_event .next
  ret

; Takes the conditions' signs at POINT as they are, with no event.
ode_restate_conditions:
  call  ode_load_point
  call  model_conditions
  imov  x_item, 0
.next:
  ld    r1, x_item + model_values
  st    r1, x_item + ode_before
  each_event .next
  ret

.if ADAPTIVE
; Traps unless each condition is near its series at u = r15, and has its sign. This only has to catch a
; term that the series lacks, so half the digits will do.
ode_check_conditions:
  imov  x_item, 0
.next:
  ld    r1, x_item + ode_conditions
  ld    r2, x_item + model_values
  mag   r3, r1
  eval  r3, r3, r15
  eval  r1, r1, r15
  cmp   x1, r1, r0
  cmp   x2, r2, r0
  iadd  x2, x2, x1
  sub   r1, r1, r2
  mag   r1, r1
  ibne  x2, x0, .size
  scale r2, r3, -floor(PRECISION/4)       ; one that is only noise may have any sign
  ibeq  x1, x0, .size
  blt   r1, r2, ode_check_point.fails
.size:
  real  r2, 1
  add   r3, r3, r2
  scale r3, r3, min(ODE_ALLOWED + floor(PRECISION/2), -4)
  bge   r1, r3, ode_check_point.fails
  each_event .next
  ret
.endif

ode_pile_up:
  iadd  x1, x_item, EQUATIONS + SWITCHES
  blame x1, "an event fires ever faster, and the time between two firings has shrunk to nothing"

; Runs event x_item, unless it has just run. Counts it in x_count.
ode_fire:
  ld    r1, x_item + ode_fired_at
  ld    r2, ode_time
  beq   r1, r2, .done
  st    r2, x_item + ode_fired_at
  sub   r1, r1, r2
  mag   r1, r1
  ld    r3, ode_from
  sub   r3, r2, r3
  mag   r3, r3
  scale r3, r3, -floor(2*PRECISION/3)
  mag   r2, r2
  scale r2, r2, 4 - PRECISION
  add   r2, r2, r3
  blt   r1, r2, ode_pile_up
  iadd  x_count, x_count, 1
  imov  x_doubt, 1
  call  ode_load_point
  .if REPORT_EVENTS
    iout  2
    iout  x_item
    ld    r1, ode_time
    out   r1
    each_below COLUMNS, row_state
  .endif
  .if STOPS
    ld    r1, x_item + ode_stops
    real  r2, 1
    sub   r1, r1, r2
    st    r1, x_item + ode_stops
    bterm r1, .done
    ist   x_count, ode_stopped
    ld    r1, ode_time
    st    r1, ode_to
    ret
  .endif
  .if DIRECTIONS > 0
    call  ode_meet_event
  .endif
  ld    r1, x_item + model_handlers
  fix   x1, r1
  jump  x1
.done:
  ret

; Before the first step, only an event for either direction can fire: if its condition is zero.
ode_initial_events:
  call  ode_restate_conditions
  imov  x_item, 0
.next:
  ld    r1, x_item + model_directions
  ld    r2, x_item + ode_before
  bne   r2, r0, .skip
  .if STOPS
    sub   r2, r0, r1              ; as if it came from the side that it should
    st    r2, x_item + ode_before
  .endif
  bne   r1, r0, .skip
  call  ode_fire
.skip:
  each_event .next
  .if STOPS
    ret
  .else
    jump  ode_restate_conditions
  .endif

; Fires, in order, the events whose model_values have crossed since ode_before; x_count counts them.
; x_pass is 1 if they got there without a jump.
ode_fire_crossed:
  imov  x_count, 0
  imov  x_item, 0
.next:
  ld    r1, x_item + ode_before
  ld    r2, x_item + model_values
  exact r2, r2
  st    r2, x_item + ode_before
  cmp   x1, r1, r0
  cmp   x2, r2, r0
  ibeq  x1, x2, .skip
  ibeq  x1, x0, .from_zero
  ld    r4, x_item + ode_residues
  st    r0, x_item + ode_residues
  bterm r4, .skip                 ; it is coming back from the crossing that fired it
  ld    r3, x_item + model_directions
  fix   x3, r3
  ibeq  x1, x3, .skip             ; it left the side that it should arrive on
  .if STOPS
    jump  .fire                   ; nothing turns the solution round
  .endif
  ibeq  x_pass, x0, .fire
  bterm r2, .residue
  real  r2, x1                    ; on zero itself, it still matters which way it was going
  neg   r2, r2
  shift r2, r2, -UNIT
.residue:
  st    r2, x_item + ode_residues
.fire:
  call  ode_fire
.skip:
  each_event .next
  ret
.from_zero:                       ; as a ball does that starts on its floor
  .if STOPS == 0
    ld    r3, x_item + model_directions
    fix   x3, r3
    ibne  x2, x3, .skip
    ld    r1, ode_time
    ld    r2, ode_from
    bne   r1, r2, .skip
    note  "this event's condition starts at zero, which is no crossing, so the event does not fire as it leaves", x_item + EQUATIONS + SWITCHES, 0
  .endif
  jump  .skip

; At the end of a step: fires the events that have crossed, and then those that these set off.
ode_events:
  isub  x1, x_cut, model_switches
  imov  x2, SWITCHES
  imov  x_pass, 1
  iblt  x1, x0, .look
  ibge  x1, x2, .look
.jumped:
  imov  x_pass, 0
.look:
  call  ode_load_point
  call  model_conditions
  call  ode_fire_crossed
  ibne  x_count, x0, .jumped
  ret

; With a new SERIES: fires the events that jump here, and counts them in x_count.
;
; An event that has turned the solution round leaves its condition g just past zero and heading back.
; If g turns again before it gets there, as a ball's last bounce does, the event could never fire again.
ode_departure_events:
  imov  x_item, 0
.next:
  ld    r4, x_item + ode_residues
  beq   r4, r0, .skip
  cmp   x1, r4, r0
  real  r1, x1
  ld    r3, x_item + ode_conditions
  mul   r3, r1, r3
  mul   r4, r1, r4
  digit r1, r3, 0
  digit r2, r3, -UNIT
  digit r3, r3, -2*UNIT
  scale r4, r4, 1
  blt   r4, r1, .free
  bne   r2, r0, .moving
  blt   r1, r0, .free
  bge   r0, r3, .free
  ild   x1, ode_has_sunk
  ibne  x1, x0, .free
  ist   x_steps, ode_has_sunk
  note  "this event stops the solution where its condition is zero, but nothing holds it there, and it goes on through", x_item + EQUATIONS + SWITCHES, 0
.moving:
  bge   r0, r1, .free
  bge   r2, r0, .free
  div   r1, r1, r2
  mul   r1, r1, r3
  scale r1, r1, 3
  blt   r1, r2, ode_pile_up       ; g1^2 < 8 g0 g2
  jump  .skip
.free:
  st    r0, x_item + ode_residues
.skip:
  each_event .next
  imov  x_pass, 0
  .if STOPS
    call  ode_fire_crossed
    if_stopped ode_finish
    ret
  .else
    jump  ode_fire_crossed
  .endif
