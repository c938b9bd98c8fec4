.include "math/sinh_cosh.s"

; r1 = cosh r1
cosh:   call  sinh_cosh
        mov   r1, r3
        ret
