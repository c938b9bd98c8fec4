; What f needs beside compiled.s when it is compiled for series memory.

model_cannot_resume:
  fail "f needs the general path"

.macro model_reciprocal result, series
  sdigit r1, series
  real r2, 1
  div r1, r2, r1
  sput r1, result
.endmacro

model_root_scales:
  .record 1
  .record sqrt(1/2)

; result = the g for which series*g^2 is from 1 to 2.
.macro model_root_scale result, series
  sdigit r1, series
  bge r0, r1, model_cannot_resume
  expo x1, r1
  iand x2, x1, 1
  ishr x1, x1, 1
  isub x1, x0, x1
  ld r1, x2 + model_root_scales
  scale r1, r1, x1
  sput r1, result
.endmacro
