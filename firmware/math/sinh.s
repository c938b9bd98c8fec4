.include "math/sinh_cosh.s"

; r1 = sinh r1
sinh:   call  sinh_cosh
        mov   r1, r2
        ret
