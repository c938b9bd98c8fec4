.include "math/sin_cos.s"

; r1 = cos r1
cos:    call  sin_cos
        mov   r1, r3
        ret
