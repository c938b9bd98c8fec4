; A model's random numbers. Each is a hash of the seed, the place in the model that draws it, and the
; step, so f can be called again and again within a step and sees the same one.
;
;   kSeed        below 2^32
;   kNoiseGrid   1 if the equations have noise, and so the steps lie on a grid

RANDOM_MASK = 2^32 - 1

.reg x_left,  x3
.reg x_right, x4

.macro random_round bits
        iadd  x_left, x_left, x_right
        iand  x_right, x_right, RANDOM_MASK
        ishl  x5, x_right, bits
        ishr  x_right, x_right, 32 - bits
        ior   x_right, x_right, x5
        ixor  x_right, x_right, x_left
.endmacro

; r1 = a number between 0 and 1, for the place r1. A negative place is drawn once for the whole run.
; Place 0 gives no random number, but the step's length over that of a whole one.
; The hash is Threefry-2x32 with 20 rounds (Salmon, Moraes, Dror and Shaw), and the seed is its key.
random: fix   x_right, r1
        imov  x_left, 0
        iblt  x_right, x0, .hash
        .if !kNoiseGrid
          ild   x_left, ode_steps
          ild   x5, ode_row
          iadd  x_left, x_left, x5
        .elif defined(ode_node_time)    ; an event can split a step of the grid
          ild   x_left, ode_node
          ld    r1, ode_node_time
          ld    r2, ode_time
          beq   r1, r2, .hash
          isub  x_left, x_left, 1
        .else
          ild   x_left, ode_steps
        .endif
.hash:  ibeq  x_right, x0, .share
        iadd  x_left, x_left, kSeed
        imov  x6, 0                     ; these three are the key schedule, in turn
        imov  x7, 0x1bd11bda
        ixor  x7, x7, kSeed
        imov  x8, kSeed
        imov  x9, 0
.four:  iand  x5, x9, 1
        ibne  x5, x0, .odd
        random_round 13
        random_round 15
        random_round 26
        random_round 6
        jump  .key
.odd:   random_round 17
        random_round 29
        random_round 16
        random_round 24
.key:   iadd  x9, x9, 1
        iadd  x_left, x_left, x6
        iadd  x_right, x_right, x7
        iadd  x_right, x_right, x9
        imov  x5, x6
        imov  x6, x7
        imov  x7, x8
        imov  x8, x5
        imov  x5, 5
        iblt  x9, x5, .four
        iand  x_left, x_left, RANDOM_MASK
        iadd  x_left, x_left, x_left + 1
        real  r1, x_left
        scale r1, r1, -33
        ret

.share: real  r1, 1
        .if kNoiseGrid
          ld    r2, ode_to
          ld    r3, ode_from
          sub   r2, r2, r3
          mag   r2, r2
          ld    r3, ode_fixed_step
          mag   r3, r3
          real  r4, x_left
          mul   r4, r4, r3
          sub   r2, r2, r4              ; what is left of the run
          ld    r4, ode_slack
          bge   r4, r2, .whole
          add   r4, r4, r2
          bge   r4, r3, .whole
          div   r1, r2, r3
        .endif
.whole: ret
