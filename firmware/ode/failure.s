; Ends, in bounded time and with a reason, a run that cannot reach its end.
;
;   MAX_STEPS   the most steps that a stiff or chattering run may need

ODE_WINDOW = 2^12                 ; steps between two looks at the progress

ode_mark: .records 1              ; the time at the last look

; The host names the line of the switch at x_cut when the trap is at one of these two.
ode_chatter:
  fail  "the solution chatters on a switch: f points towards it from both sides"
ode_pile_up:
  fail  "an event fires ever faster, and the time between two firings has shrunk to nothing"

.if ADAPTIVE
.macro probe_ahead i
  element f_i, r1, SLOPE, i
  element y_i, r2, POINT, i
  mul   r1, r15, f_i
  assign ARG, i, add, y_i, r1
.endmacro

; No step can be taken. If f is undefined here or just ahead, an unguarded call says so, and where.
ode_give_up:
  unguard
  call  ode_least_step
  imov  x_count, x1
  iadd  x_pass, x1, 12
.probe:
  call  ode_load_point
  call_f
  ld    r15, ode_direction
  scale r15, r15, x_count
  ld    r1, ode_time
  add   r1, r1, r15
  st    r1, model_time
  each  probe_ahead
  call_f
  iadd  x_count, x_count, 4
  ibge  x_pass, x_count, .probe
  .if SWITCHES > 0
    ild   x1, ode_creeps
    imov  x2, 20
    iblt  x1, x2, .singular
    imov  x_cut, model_switches   ; blame a switch that stands at zero
    call  ode_load_point
    call_f
.blame:
    ld    r1, x_cut
    beq   r1, r0, ode_chatter
    iadd  x_cut, x_cut, 1
    imov  x1, model_switches + SWITCHES
    iblt  x_cut, x1, .blame
  .endif
.singular:
  fail  "the solution blows up or has a singularity: the step has shrunk to nothing"

; Every ODE_WINDOW steps, estimates how many the run will take. A stiff run shows by steps over which
; the solution hardly moves. It gets a sixteenth of MAX_STEPS to come out of that, unless it is
; hopeless by a factor of a thousand, as any other run must be to be stopped.
ode_watch_progress:
  ld    r1, ode_time
  ld    r2, ode_mark
  st    r1, ode_mark
  sub   r2, r1, r2
  ld    r3, ode_to
  sub   r3, r3, r1
  ld    r4, =ODE_WINDOW
  mul   r3, r3, r4
  mag   r3, r3                    ; the steps to come, times r2
  mag   r2, r2
  ld    r4, =MAX_STEPS
  mul   r4, r4, r2
  blt   r3, r4, .fine
  scale r4, r4, 10
  ld    r1, ode_moved
  ld    r2, =EQUATIONS/64
  ibge  x_cut, x0, .suspect
  blt   r1, r2, .suspect
  blt   r3, r4, .fine
  imov  x1, 16*ODE_WINDOW         ; a run that starts fast may well slow down
  iblt  x_steps, x1, .fine
  fail  "the solution changes so fast that the run would take over a thousand times --max-steps steps"
.suspect:
  imov  x1, 4*ODE_WINDOW
  iblt  x_steps, x1, .fine
  bge   r3, r4, .hopeless
  imov  x1, floor(MAX_STEPS/16)
  iblt  x_steps, x1, .fine
.hopeless:
  ibge  x_cut, x0, ode_chatter
  fail  "the problem is stiff: stability keeps the steps so short that the run would take more than --max-steps; it needs an implicit solver"
.fine:
  ret
.endif
