.include "math/common.s"

.reg m_square, r2
.reg m_root, r3
.reg m_high, r4
.reg m_low, r5
.reg m_spare, r6
.reg m_twos, x3
.reg m_flags, x5

; r2 = the square root of r2 > 0, correctly rounded.
math_sqrt_digit:
        getflags m_flags
        expo  m_twos, m_square
        ishr  m_twos, m_twos, 1
        isub  x4, x0, m_twos
        scale m_square, m_square, x4
        scale m_square, m_square, x4    ; now from 1 to 4

        ; A parabola gives 7.6 bits, and each of Newton's steps doubles them.
        ld    m_root, =0.51856 + 0.52601 / G - 0.03954 / G^2
        eval  m_root, m_root, m_square
  .repeat 2 + (PRECISION > 24) + (PRECISION > 53)
        div   m_spare, m_square, m_root
        add   m_root, m_root, m_spare
        scale m_root, m_root, -1
  .endrepeat

        ; The root is within one place. Tuckerman's test decides from the exact residual:
        ; it is the nearest digit if -root * ulp < square - root^2 <= root * ulp.
        math_round m_high, m_root, m_spare, 2^(1 - MATH_HALF)
        sub   m_low, m_root, m_high
        neg   m_square, m_square
        mac   m_square, m_high, m_high
        scale m_high, m_high, 1
        mac   m_square, m_high, m_low
        mac   m_square, m_low, m_low    ; root^2 - square
        bterm m_square, .rounded
        setflags m_flags
.done:  scale r2, m_root, m_twos
        ret
.rounded:
        setflags 1
        ld    m_low, =2^(1 - PRECISION)
        mul   m_spare, m_low, m_root
        bge   m_square, m_spare, .too_high
        neg   m_spare, m_spare
        bge   m_square, m_spare, .done
        add   m_root, m_root, m_low
        jump  .done
.too_high:
        sub   m_root, m_root, m_low
        jump  .done
