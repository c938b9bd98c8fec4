; Ends, in bounded time and with a reason, a run that cannot reach its end.

ODE_WINDOW = 2^12                 ; steps between two looks at the progress
ODE_BUDGET = MAX_STEPS + 20000000*(MAX_STEPS == 0)
ODE_MOMENT = floor(2^20/(3 + EQUATIONS))        ; the steps of a few seconds

ode_mark:   .records 1            ; the time at the last look
ode_warned: .word 0

; No step can be taken. If f is undefined here or just ahead, an unguarded call says so, and where.
ode_give_up:
  unguard
  ild   x1, ode_burst
  ibne  x1, x0, .singular
  call  ode_least_step
  imov  x_count, x1
  iadd  x_pass, x1, 16
.probe:
  call  ode_load_point
  call_f
  ld    r15, ode_direction
  scale r15, r15, x_count
  ld    r1, ode_time
  add   r1, r1, r15
  st    r1, model_time
  visit ode_creep_to.along
  call_f
  iadd  x_count, x_count, 4
  ibge  x_pass, x_count, .probe
  .if SWITCHES > 0
    ild   x1, ode_creeps
    imov  x2, ODE_MOST_CREEPS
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
  ild   x1, ode_suspect
  blame x1, "the solution blows up or has a singularity: the step has shrunk to nothing"

; From the last step's SERIES: x_item = the variable whose last coefficient is largest beside its
; size, and so kept the step short. x_count = 1 if any variable moved by much of its peak.
ode_find_fastest:
  imov  x_item, 0
  imov  x_count, 0
  imov  x7, -2^37
  visit .variable
  ret
.variable:
  exact r2, v_series
  mag   r2, r2
  digit r3, r2, -UNIT
  floor_of r4, x_index
  recall r1, PEAK
  add   r1, r1, r4
  scale r1, r1, -6
  blt   r3, r1, .slow
  imov  x_count, 1
.slow:
  digit r1, r2, 0
  add   r1, r1, r3
  add   r1, r1, r4
  digit r2, r2, x_last + UNIT
  expo  x1, r1
  expo  x2, r2
  isub  x1, x2, x1
  ibge  x7, x1, .done
  imov  x7, x1
  imov  x_item, x_index
.done:
  ret

; Every ODE_WINDOW steps, estimates how many the run will take. One whose steps hardly move the
; solution is stiff. It gets a sixteenth of ODE_BUDGET to come out of that, or only a moment if it is
; far over the budget. Any run is stopped if it is a thousand times over, and none goes on in silence.
ode_watch_progress:
  iand  x1, x_steps, ODE_WINDOW - 1
  ibne  x1, x0, .fine
  call  ode_find_fastest
  ld    r1, ode_time
  ld    r2, ode_mark
  st    r1, ode_mark
  sub   r2, r1, r2
  ld    r3, ode_to
  sub   r3, r3, r1
  mag   r3, r3
  mag   r2, r2
  ld    r4, =ODE_BUDGET/ODE_WINDOW
  mul   r4, r4, r2                ; how far the budget would go, against r3 that is left
  bge   r3, r4, .over
  scale r4, r4, -4                ; within the budget, but long, and far slower than it has been
  blt   r3, r4, .fine
  imov  x1, 16*ODE_WINDOW
  iblt  x_steps, x1, .fine
  ld    r4, ode_from
  sub   r1, r1, r4
  mag   r1, r1
  real  r4, x_steps
  mul   r4, r4, r2
  ld    r5, =16/ODE_WINDOW
  mul   r4, r4, r5                ; sixteen times the way that this pace would have made
  blt   r4, r1, .slow
  ret
.over:
  imov  x1, 4*ODE_WINDOW
  iblt  x_steps, x1, .fine
  scale r5, r4, 10
  ibge  x_cut, x0, .stuck
  ibeq  x_count, x0, .stuck
  imov  x1, 16*ODE_WINDOW         ; a run that starts fast may well slow down
  iblt  x_steps, x1, .fine
  blt   r3, r5, .slow
  blame x_item, "{name} changes so fast that the run would take over a thousand times --max-steps steps (20 million, unless it is given)"
.slow:
  ild   x1, ode_warned
  ibne  x1, x0, .fine
  ist   x_steps, ode_warned
  div   r3, r3, r2
  ld    r2, =ODE_WINDOW/1e6
  mul   r3, r3, r2
  fix   x2, r3
  note  "{name} keeps the steps so short that, at this pace, the run will take some {count} million steps", x_item, x2 + 1
.fine:
  ret
.stuck:
  bge   r3, r5, .hopeless
  imov  x1, floor(ODE_BUDGET/16)
  ibge  x_steps, x1, .hopeless
  imov  x1, ODE_MOMENT
  iblt  x_steps, x1, .fine
  scale r5, r4, 4
  blt   r3, r5, .slow
.hopeless:
  .if ODE_CUTS
    ibge  x_cut, x0, ode_chatter
  .endif
  call  ode_least_step
  isub  x1, x_stride, x1 + 4
  ist   x_item, ode_suspect
  iblt  x1, x0, ode_give_up.singular
  ODE_GAIN = exp(log(TOLERANCE)*(1/BEST_ORDER - 1/ORDER))   ; of the best order's steps over ours
  .if ORDER < NATURAL_ORDER || ODE_GAIN > 4
    .if ODE_GAIN < 100            ; beyond that, no solution moves much in a step
      ld    r5, =ODE_GAIN
      mul   r5, r5, r4
      bge   r3, r5, .stiff
    .endif
    .if ORDER < NATURAL_ORDER
      fail  "the order is too low for the tolerance, and the steps too short to finish; raise --order or --tol"
    .else
      fail  "the machine's records hold too few terms for the tolerance, and the steps are too short to finish; raise --tol, or use a machine of greater length"
    .endif
  .endif
.stiff:
  .if defined(STAGES)
    blame x_item, "{name} keeps the steps too short to finish, though it hardly moves: f varies very fast, or the problem is stiff where implicit steps fail"
  .else
    blame x_item, "{name} keeps the steps too short to finish, though it hardly moves: the problem is stiff and needs --method implicit, or f varies very fast"
  .endif
