; The grosspower of a power.

; x10 = x3 * x4 / 2: the first power of a base with the first power x3, to the exponent x4/2.
; Overwrites x3 to x5.
math_half_multiple:
        imov  x10, 0
        ibge  x4, x0, .bit
        isub  x3, x0, x3
        isub  x4, x0, x4
.bit:   iand  x5, x4, 1
        ibeq  x5, x0, .next
        iadd  x10, x10, x3
.next:  ishr  x4, x4, 1
        ibeq  x4, x0, .halve
        ishl  x3, x3, 1
        ishr  x5, x3, 48                ; far out of range, and still far from wrapping round
        iadd  x5, x5, 1
        ishr  x5, x5, 1
        ibeq  x5, x0, .bit
        jump  math_power_out_of_range
.halve: iand  x5, x10, 1
        ibne  x5, x0, math_power_too_fine
        ishr  x10, x10, 1
; Returns if a record can hold the power x10.
math_check_power:
        imov  x5, x10
        ibge  x5, x0, .size
        isub  x5, x0, x5
.size:  ishr  x5, x5, 39
        ibne  x5, x0, math_power_out_of_range
        ret

math_power_out_of_range:
        math_fail FAILS_GROSSPOWER, "the grosspower of the result is out of range: its size must be below 2617884"
math_power_too_fine:
        math_fail FAILS_GROSSPOWER, "the grosspower of the result is not a multiple of 1/210000, so no record can hold it"
