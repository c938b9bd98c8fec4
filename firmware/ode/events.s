; Events. switches.s ends a step at a condition's root; whether the event fires is decided by the
; condition's value at the new point, so that rounding can neither repeat nor lose one.
;
;   model_conditions   a subroutine: model_values = the conditions at model_time and ARG
;   model_directions   a record for each event: 1 rising, -1 falling, 0 either
;   model_handlers     a record for each: the address of a subroutine that sets POINT from ARG

model_values:   .records EVENTS
ode_conditions: .records EVENTS   ; each one's series over the step, or its value before an event
ode_fired_at:
.repeat EVENTS
  .record G                       ; never
.endrepeat

.macro each_event label
  iadd  x_item, x_item, 1
  imov  x1, EVENTS
  iblt  x_item, x1, label
.endmacro

ode_expand_conditions:
  call  ode_load_series
ode_keep_conditions:
  call  model_conditions
ode_copy_conditions:
  imov  x_item, 0
.next:
  ld    r1, x_item + model_values
  exact r1, r1
  eval  r2, r1, r0                ; traps unless the powers are whole
  st    r1, x_item + ode_conditions
  each_event .next
  ret

; Adds to the defect in r13 how far each condition is from its series at u = r15. This only has to
; catch a term that the series lacks, so half the digits will do.
ode_check_conditions:
  imov  x_item, 0
.next:
  ld    r1, x_item + ode_conditions
  ld    r2, x_item + model_values
  eval  r1, r1, r15
  sub   r1, r1, r2
  mag   r1, r1
  mag   r2, r2
  ld    r3, =1
  add   r2, r2, r3
  div   r1, r1, r2
  scale r1, r1, -floor(PRECISION/2)
  add   r13, r13, r1
  each_event .next
  ret

; Runs event x_item, unless it has just run. Counts it in x_count.
ode_fire:
  ld    r1, x_item + ode_fired_at
  ld    r2, ode_time
  beq   r1, r2, .done
  st    r2, x_item + ode_fired_at
  sub   r1, r1, r2
  mag   r1, r1
  mag   r2, r2
  scale r2, r2, -floor(2*PRECISION/3)
  bge   r1, r2, .run
  ld    r1, x_item + model_directions
  beq   r1, r0, .done             ; it is coming back from the crossing that fired it
  iadd  x_cut, x_item, ode_conditions
  jump  ode_pile_up
.run:
  iadd  x_count, x_count, 1
  call  ode_load_point
  ld    r1, x_item + model_handlers
  fix   x1, r1
  jump  x1
.done:
  ret

; Before the first step, only an event for either direction can fire: if its condition is zero.
ode_initial_events:
  call  ode_load_point
  call  ode_keep_conditions
  imov  x_item, 0
.next:
  ld    r1, x_item + model_directions
  ld    r2, x_item + ode_conditions
  bne   r1, r0, .skip
  bne   r2, r0, .skip
  call  ode_fire
.skip:
  each_event .next
  ret

; Fires the events whose conditions have crossed, in order, and then those that these set off.
ode_events:
  call  ode_load_point
  call  model_conditions
  imov  x_count, 0
  imov  x_item, 0
.next:
  ld    r1, x_item + ode_conditions
  ld    r2, x_item + model_values
  ld    r3, x_item + model_directions
  cmp   x1, r1, r0
  cmp   x2, r2, r0
  fix   x3, r3
  ibeq  x1, x0, .skip
  ibeq  x1, x2, .skip
  ibeq  x1, x3, .skip             ; it left the side that it should arrive on
  call  ode_fire
.skip:
  each_event .next
  ibne  x_count, x0, .again
  ret
.again:
  imov  x_doubt, 1
  call  ode_copy_conditions
  jump  ode_events
