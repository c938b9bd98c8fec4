; What compiled routines need beside the maths library.

; A quantity with no terms and a horizon at or below this word counts as zero in a switch.
; As it starts, only an exact zero does.
model_flat: .word -2^39

; result = value without its horizon, which then has the sign that decides a switch.
.macro model_settle result, value
  bterm value, @known
  horizon x1, value
  ild   x2, model_flat
  ibge  x2, x1, @known
  head  result, value             ; traps `horizon`
@known:
  exact result, value
.endmacro

.macro model_heav result, value
  model_settle result, value
  cmp   x1, result, r0
  ishr  x1, x1, 1                 ; -1 if negative, else 0
  real  result, x1 + 1
.endmacro

.macro model_sign result, value
  model_settle result, value
  cmp   x1, result, r0
  real  result, x1
.endmacro

.macro model_big_o result, value
  lead  x1, value
  trunc result, r0, x1
.endmacro

; Holds the argument in r1 just under where its exponential overflows.
.macro model_saturate
  ld    r2, =floor(0.69*MAX_EXPONENT)
  cmp   x1, r1, r2
  ixor  x1, x1, 1
  ibne  x1, x0, @small
  mov   r1, r2
@small:
.endmacro

; floor(x) jumps where x - floor(x) reaches 0 or 1. The first switch holds x, and r1 the result.
.macro model_floor_switches switches
  ld    r2, switches
  sub   r2, r2, r1
  st    r2, switches
  ld    r3, =1
  sub   r2, r2, r3
  st    r2, switches + 1
.endmacro

; mod(x, m) jumps where it reaches 0 or m. The first switch holds m, and r1 the result.
.macro model_mod_switches switches
  ld    r2, switches
  sub   r2, r2, r1
  st    r2, switches
  st    r1, switches + 1
.endmacro
