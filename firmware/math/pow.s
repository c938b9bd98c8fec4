.include "math/digit/log_wide.s"
.include "math/exp.s"
.include "math/floor.s"
.include "math/grosspower.s"

.reg m_negate, x11
.reg m_shift, x10

; r1 = r1^r2. With u = G^p u0 (1 + d) and v = v0 + e, it is G^(p v) u0^v0 exp(e ln u0 + v ln(1 + d)).
; Records 0 and 1 of the memo are exp's, and 2 and 3 hold u0^v0.
pow:    expo  x3, r2
        isub  x3, x3, 10
        ibge  x3, x0, .general
        fix   x2, r2
        real  r3, x2
        cmp   x3, r2, r3
        ibeq  x3, x0, math_whole_power
.general:
        st    r2, math_exponent
        imov  m_negate, 0
        imov  m_shift, 0
        head  r3, r1
        blt   r0, r3, .positive
        bterm r3, .negative
        blt   r0, r2, .done
        div   r1, r1, r0                ; traps as the division by zero that it is

.negative:
        neg   r6, r1
        mov   r7, r2
        mov   r1, r2
        call  floor
        bne   r1, r7, .not_real
        scale r7, r7, -1
        mov   r1, r7
        call  floor
        cmp   m_negate, r1, r7
        mov   r1, r6
        ld    r2, math_exponent

.positive:
        lead  x2, r1
        ibeq  x2, x0, .finite_base
        call  math_power_of_lead
        isub  x2, x0, x2
        shift r1, r1, x2
.finite_base:
        weight r3, r1
        div   r3, r3, r1
        unweight r3, r3                 ; ln(1 + d)
        head  r4, r1
        lead  x3, r2
        iblt  x0, x3, .infinite_exponent
        mov   r1, r3
        digit r2, r2, 0
        shift r2, r2, -UNIT
        add   r2, r4, r2
        math_memoized math_pow_digit, 2
        digit r3, r2, 0
        st    r3, math_factor
        ld    r4, math_exponent
        mul   r1, r4, r1
        digit r3, r4, 0
        sub   r4, r4, r3
        digit r2, r2, -UNIT
        mac   r1, r2, r4
        call  exp
        ld    r2, math_factor
        horizon x3, r1
        mul   r1, r2, r1
        trunc r1, r1, x3                ; it stays even if u0^v0 has underflowed
        shift r1, r1, m_shift
.sign:  ibeq  m_negate, x0, .done
        neg   r1, r1
.done:  ret

; Only a base infinitely near 1 can give a number, as in (1 + 1/G)^G.
.infinite_exponent:
        real  r5, 1
        head  r6, r2
        bne   r4, r5, math_power_beyond_records
        mul   r1, r2, r3
        head  r6, r1
        lead  x3, r1
        iblt  x0, x3, math_power_beyond_records
        call  exp
        jump  .sign
.not_real:
        math_fail FAILS_DOMAIN, "a negative number to a power that is not whole is not real"

math_power_beyond_records:
        math_fail FAILS_UNHELD, "this number to an infinite power lies beyond every finite power of G, so no record can hold it"

; x10 = the power x2 times the exponent r2. A rounded exponent, such as 1/3, stands for the fraction
; that gives a power that a record can hold. Keeps r1, r2 and x2.
math_power_of_lead:
        head  r3, r2
        lead  x3, r2
        iblt  x0, x3, math_power_beyond_records
        digit r3, r2, 0
        bne   r2, r3, .not_finite
        expo  x3, r2
        isub  x3, x3, 40
        ibge  x3, x0, math_power_out_of_range
        scale r3, r2, 1
        fix   x4, r3
        real  r4, x4
        imov  x3, x2
        beq   r3, r4, math_half_multiple

        getflags x6
        real  r4, x2
        mul   r3, r4, r2
        expo  x3, r3
        isub  x4, x3, 39
        ibge  x4, x0, math_power_out_of_range
        isub  x4, x3, PRECISION - 2
        ibge  x4, x0, .ambiguous
        math_round r3, r3, r5, 1
        fix   x10, r3
        div   r3, r3, r4
        sub   r3, r3, r2
        mag   r3, r3
        mag   r4, r2
        ; Wide digits leave room to forgive a few roundings, as in 0.1 + 0.2.
        ld    r5, =(PRECISION > 24) * 2^(2 - PRECISION)
        mul   r4, r5, r4
        blt   r4, r3, math_power_too_fine
        setflags x6
        jump  math_check_power
.not_finite:
        math_fail FAILS_UNHELD, "an infinite or infinitesimal number to a power with an infinitesimal part needs log(G), which no record can hold"
.ambiguous:
        math_fail FAILS_GROSSPOWER, "the digit format is too short to tell which grosspower this exponent means"

.reg m_square, r3
.reg m_product, r4
.reg m_bits, x3

; r1 = r1^x2 by repeated squaring, which is exact where it can be and takes any base.
math_whole_power:
        getflags x9
        setflags 0
        real  m_product, 1
        mov   m_square, r1
        imov  m_bits, x2
        ibge  m_bits, x0, .bit
        div   m_square, m_product, r1
        isub  m_bits, x0, x2
        jump  .bit
.square:
        mul   m_square, m_square, m_square
.bit:   iand  x4, m_bits, 1
        ibeq  x4, x0, .next
        mul   m_product, m_product, m_square
.next:  ishr  m_bits, m_bits, 1
        ibne  m_bits, x0, .square
        getflags x4
        ior   x9, x9, x4
        setflags x9
        ibeq  x4, x0, .done
        iadd  x4, x2, 2                 ; exponents from -2 to 4 round three times at most
        iblt  x4, x0, .mend
        isub  x4, x2, 4
        iblt  x0, x4, .mend
.done:  mov   r1, m_product
        ret

; Roundings add up with the exponent, so the first digit is computed afresh.
.mend:  head  r2, r1
        cmp   m_negate, r2, r0
        lead  x3, r1
        isub  x4, x0, x3
        shift r2, r2, x4
        ishl  x4, x2, 1
        call  math_half_multiple
        digit r3, m_product, m_shift
        shift r3, r3, m_shift
        sub   r1, m_product, r3
        mag   r2, r2
        real  r3, x2
        shift r3, r3, -UNIT
        add   r2, r2, r3
        math_memoized math_pow_digit, 2
        digit r2, r2, 0
        shift r2, r2, m_shift
        iand  x3, x2, 1
        ibeq  x3, x0, .join
        iblt  x0, m_negate, .join
        neg   r2, r2
.join:  add   r1, r2, r1
        ret

.reg m_high, r2
.reg m_low, r3
.reg m_v, r4
.reg m_part, r5
.reg m_product, r6
.reg m_spare, r7

; From r2 = u + v/G with u > 0, r2 = u^v + (ln u)/G. v ln u is formed in two digits, because exp
; magnifies its error by its size.
math_pow_digit:
        st    r2, math_pow_spill
        head  r2, r2
        real  r3, 1
        beq   r2, r3, .done
        call  math_log_wide
        ld    m_v, math_pow_spill
        digit m_v, m_v, -UNIT
        add   m_part, m_high, m_low
        shift m_part, m_part, -UNIT
        st    m_part, math_pow_spill
        expo  x3, m_v
        isub  x3, x3, DIGIT_BITS + 1
        iblt  x3, x0, .product
        cmp   x3, m_v, r0               ; any exponent this large overflows or underflows
        real  m_v, x3
        scale m_v, m_v, DIGIT_BITS + 1
.product:
        math_split m_part, m_v, m_spare
        mul   m_product, m_part, m_high
        mul   m_low, m_v, m_low
        sub   m_part, m_v, m_part
        mac   m_low, m_part, m_high
        add   m_high, m_product, m_low
        sub   m_product, m_product, m_high
        add   m_low, m_low, m_product
        imov  x3, 0
        call  math_exp_wide
        ld    r3, math_pow_spill
        add   r2, r2, r3
.done:  ret

math_exponent:  .records 1
math_factor:    .records 1
math_pow_spill: .records 1
