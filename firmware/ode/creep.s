; A step from a point with no Taylor series, such as sqrt(t) has at 0. It is so short that a
; constant slope is within the tolerance, and the next series, off the point, is a regular one.

ode_creep_slopes: .records EQUATIONS
ode_creeps:       .words 1        ; in a row

.macro creep_midpoint i
  element f_i, r1, SLOPE, i
  element y_i, r2, POINT, i
  st    f_i, i + ode_creep_slopes
  mul   r1, r15, f_i
  assign ARG, i, add, y_i, r1
.endmacro

; The series is the line with the mean of the two slopes; their difference stands for its error.
.macro creep_line i
  element f_i, r1, SLOPE, i
  element y_i, r2, POINT, i
  ld    r3, i + ode_creep_slopes
  add   r4, r3, f_i
  mul   r4, r4, r15
  shift r4, r4, -UNIT
  assign SERIES, i, add, y_i, r4
  sub   r3, r3, f_i
  mul   r3, r3, r15
  mag   r3, r3
  mag   r4, y_i
  add   r4, r4, r14
  div   r3, r3, r4
  add   r13, r13, r3
.endmacro

ode_creep:
  ild   x1, ode_creeps
  iadd  x1, x1, 1
  ist   x1, ode_creeps
  imov  x2, 20 + EQUATIONS
  ibge  x1, x2, ode_give_up
  .if EVENTS > 0
    call  ode_load_point
    call  ode_keep_conditions
  .endif
  call  ode_least_step
  imov  x_count, x1
  isub  x_scale, x_scale, floor(PRECISION/2)
  ibge  x_scale, x_count, .try
  imov  x_scale, x_count
.try:
  guard .shorter
  call  ode_set_scale
  ld    r1, =1
  call  ode_set_step
  call  ode_load_point
  ld    r1, ode_next_time
  st    r1, model_time
  call_f
  ld    r15, ode_time
  ld    r1, ode_next_time
  sub   r15, r1, r15
  scale r15, r15, -1
  sub   r1, r1, r15
  st    r1, model_time
  each  creep_midpoint
  call_f
  ld    r15, ode_scale
  scale r15, r15, -1
  ld    r14, =ABSOLUTE_TOLERANCE/TOLERANCE
  mov   r13, r0
  each  creep_line
  unguard
  imov  x_node, x_scale
  ld    r1, =2*max(TOLERANCE, EPSILON)
  iblt  x_count, x_scale, .judge
  ld    r1, =max(TOLERANCE, 2^-floor(2*PRECISION/3))  ; no shorter step can be had
.judge:
  bge   r13, r1, .shorter
  ret
.shorter:
  isub  x_scale, x_scale, 1
  ibge  x_scale, x_count, .try
  jump  ode_give_up
