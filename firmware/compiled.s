; What compiled routines need beside the maths library.

; A quantity with no terms and a horizon at or below this word counts as zero in a switch.
; As it starts, only an exact zero does.
model_flat: .word -2^39

; An exponent of 2^MODEL_HUGE or more could overflow in a product of a few exponentials.
MODEL_HUGE = max(4, floor(log(MAX_EXPONENT*log(2)/8)/log(2)))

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

.macro model_nonzero result, value
  model_settle result, value
  cmp   x1, result, r0
  iand  x1, x1, 1
  real  result, x1
.endmacro

; The sign of a switch, which leaves its series behind. Sliding and sensitivities can dictate it.
.macro model_side result, value, number
  st    value, model_switches + number
  .if kRelays + kDirections > 0
    ld    result, model_sides + number
    bterm result, @done
    ld    result, model_switches + number
    model_sign result, result
@done:
  .else
    model_sign result, value
  .endif
.endmacro

.macro model_require value, least_sign, message
  cmp   x1, value, r0
  imov  x2, least_sign
  ibge  x1, x2, @holds
  fail  message
@holds:
.endmacro

.macro model_finite result, value
  digit result, value, 0
.endmacro

; The size of the first digit, or 1 if there is none.
.macro model_leading result, value
  bterm value, @term
  real  result, 1
  jump  @done
@term:
  lead  x1, value
  digit result, value, x1
  mag   result, result
@done:
.endmacro

; log2 of the size of the first digit, rounded away from zero; 0 if there is none.
.macro model_size result, value
  imov  x1, 0
  bterm value, @term
  jump  @done
@term:
  expo  x1, value
  iblt  x1, x0, @done
  iadd  x1, x1, 1
@done:
  real  result, x1
.endmacro

; Goes to `wide` if the exponent is huge. The routine there starts again from the same arguments.
.macro model_unless_moderate exponent, wide
  expo  x1, exponent
  isub  x1, x1, MODEL_HUGE
  iblt  x1, x0, @done
  lead  x1, exponent
  ibeq  x1, x0, wide
@done:
.endmacro
