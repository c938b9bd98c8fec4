; The program of `diff`, which is Theorem 2: the digit of s(z + 1/G) at G^-j is s's j-th derivative
; at z over j!. Outputs the derivatives of orders 0 to ORDER.
;
;   calc_point   z
;   SIDE         1, or -1 to evaluate at z - 1/G

.reg x_depth, x16                   ; the horizon of the argument
.reg x_power, x17
.reg x_order, x18

TRAP_HORIZON = 8

; Terms past the order are not wanted, and might overflow. So s first works to that order alone,
; and goes deeper only if a division or a root has cost it some.
start:  imov  x_depth, -(ORDER + 1)*UNIT
.try:   guard .trapped
        ld    r1, calc_point
        ld    r2, =SIDE*G^-1
        add   r1, r1, r2
        trunc r1, r1, x_depth
        st    r1, model_time
        call  model_values
        ld    r1, model_results
        digit r2, r1, -ORDER*UNIT
        unguard
        trunc r1, r1, -ORDER*UNIT - 1
        guard .irregular
        eval  r2, r1, r0            ; traps unless every power is one of 0, -1, -2, ...
        unguard

        ld    r3, =1                ; j! * SIDE^j
        imov  x_power, 0
        imov  x_order, 0
.next:  digit r2, r1, x_power
        mul   r2, r2, r3
        out   r2
        imov  x1, ORDER
        ibeq  x_order, x1, .done
        iadd  x_order, x_order, 1
        isub  x_power, x_power, UNIT
        real  r2, x_order
        mul   r3, r3, r2
        .if SIDE < 0
          neg r3, r3
        .endif
        jump  .next
.done:  halt

.trapped:
        cause x1
        ixor  x1, x1, TRAP_HORIZON
        ibne  x1, x0, .undefined
        isub  x_depth, x_depth, UNIT
        imov  x1, -(ORDER + 2*LENGTH)*UNIT
        iblt  x1, x_depth, .try
        fail  "the function loses more orders here than a record has to spare; use a lower order or a longer record"
.undefined:
        call  model_values          ; unguarded, for its own message
        halt
.irregular:
        fail  "the function has no derivatives to this order here: it has a pole or a fractional power"
