.include "math/sin_cos.s"

; r1 = tan r1
tan:    call  sin_cos
        div   r1, r2, r3
        ret
