.include "math/sin_cos.s"

; r1 = sin r1
sin:    call  sin_cos
        mov   r1, r2
        ret
