.include "bounded/log.s"
.include "math/log1p.s"

bounded_log1p_first: .records 2

; ln(1 + a). Near zero it is ln(1 + a0), within 4 places, plus ln(1 + (a - a0)/(1 + a0)), in which
; no sum hides a small a0.
bounded_log1p:
        imov  x2, 0
        call  bounded_commit_above
        bounded_note_small r_a
        lead  x1, r_a
        ibne  x1, x0, .sum
        expo  x1, r_a
        iadd  x1, x1, 1
        iblt  x1, x0, .small
.sum:   bounded_constant r_b, r_eb, 1
        call  bounded_add
        jump  bounded_log

.small: head  r_y, r_a
        tail  r_a, r_a
        mov   r1, r_y
        call  log1p
        st    r1, bounded_log1p_first
        mov   r2, r1
        call  bounded_one_rounding
        scale r1, r1, 3
        st    r1, bounded_log1p_first + 1
        real  r1, 1
        add   r_b, r1, r_y
        scale r_eb, r1, -PRECISION
        call  bounded_divide
        call  .sum
        bounded_load_second bounded_log1p_first
        jump  bounded_add
