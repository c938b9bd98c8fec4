; Reduction of an angle by multiples of pi/2, for any digit.

.include "math/common.s"

; Below 2^MATH_NEAR_BITS, multiples of the first two parts of pi/2 are exact (Cody and Waite).
MATH_NEAR_BITS = floor(PRECISION / 3)
MATH_QUARTER_1 = rounded(pi / 2, PRECISION - MATH_NEAR_BITS)
MATH_QUARTER_2 = rounded(pi / 2 - MATH_QUARTER_1, PRECISION - MATH_NEAR_BITS)
MATH_QUARTER_3 = pi / 2 - MATH_QUARTER_1 - MATH_QUARTER_2

; The bits of 2/pi, in chunks: one chunk to a term, and a power of two of them to a record.
MATH_CHUNK_SHIFT = 3 + (DIGIT_BITS > 32) + (DIGIT_BITS > 64)
MATH_CHUNK_BITS = 1 << MATH_CHUNK_SHIFT
MATH_ROW_SHIFT = 1 + (LENGTH >= 4) + (LENGTH >= 8) + (LENGTH >= 16)
MATH_ROW_CHUNKS = 1 << MATH_ROW_SHIFT
MATH_ROW_BITS = MATH_ROW_CHUNKS * MATH_CHUNK_BITS
; No digit comes nearer to a multiple of pi/2 than about 2^-DIGIT_BITS.
MATH_FRACTION_BITS = DIGIT_BITS + PRECISION + 12
MATH_ROWS = ceil((MAX_EXPONENT + MATH_FRACTION_BITS + MATH_CHUNK_BITS) / MATH_ROW_BITS)
MATH_TWO_OVER_PI = floor(2^(MATH_ROWS * MATH_ROW_BITS + 1) / pi(MATH_ROWS * MATH_ROW_BITS + 64))

math_two_over_pi:
.repeat MATH_ROWS, row
  @bits = mod(MATH_TWO_OVER_PI >> (MATH_ROWS - 1 - row) * MATH_ROW_BITS, 1 << MATH_ROW_BITS)
        .record sum(j, 1, MATH_ROW_CHUNKS, mod(@bits >> MATH_ROW_BITS - j * MATH_CHUNK_BITS, 1 << MATH_CHUNK_BITS) * G^(1 - j))
.endrepeat

.reg m_high, r2
.reg m_low, r3
.reg m_angle, r4
.reg m_k, r5
.reg m_part, r6
.reg m_spare, r7
.reg m_quadrant, x3

; Splits r2 > 0 into x3 pi/2 + r2 + r3, modulo 2 pi. r2 is at most about pi/4 in size, and r3 is
; below its last place.
math_quadrant:
        expo  x4, r2
        isub  x5, x4, MATH_NEAR_BITS
        ibge  x5, x0, math_far_quadrant
        mov   m_angle, r2
        ld    m_k, =2 / pi
        mul   m_k, m_k, m_angle
        math_round m_k, m_k, m_spare, 1
        fix   m_quadrant, m_k
        mov   m_low, r0
        ibeq  m_quadrant, x0, .done
        ld    m_spare, =-MATH_QUARTER_1
        mac   r2, m_k, m_spare
        mov   m_low, r2
        ld    m_part, =-MATH_QUARTER_2
        mac   m_high, m_k, m_part
        sub   m_low, m_low, m_high
        mac   m_low, m_k, m_part
        ld    m_spare, =-MATH_QUARTER_3
        mac   m_low, m_k, m_spare
        expo  x5, m_high
        isub  x5, x5, 3 * MATH_NEAR_BITS - 2 * PRECISION + 6
        ibge  x5, x0, .normalize
        mov   r2, m_angle               ; so much has cancelled that three parts are too few
        jump  math_far_quadrant
.normalize:
        mov   m_part, m_high
        add   m_high, m_part, m_low
        sub   m_part, m_part, m_high
        add   m_low, m_low, m_part
.done:  ret

.reg m_first, r4
.reg m_second, r5
.reg m_term, r6
.reg m_sum, r8
.reg m_chunk, r9
.reg m_twos, x4
.reg m_index, x5

; The same for an angle with the exponent x4, after Payne and Hanek: the angle's two halves times
; each chunk of 2/pi are exact, and chunks that give only multiples of 4 are skipped.
math_far_quadrant:
        isub  x5, x0, m_twos
        math_scale r2, x5, x6
        math_round m_first, r2, m_spare, 2^(1 - MATH_HALF)
        ld    m_spare, =2^(1 - MATH_HALF)
        sub   m_first, m_first, m_spare ; so that both halves are positive
        sub   m_second, r2, m_first
        isub  m_index, m_twos, PRECISION + 1
        ishr  m_index, m_index, MATH_CHUNK_SHIFT
        ibge  m_index, x0, .begin
        imov  m_index, 0
.begin: ishl  x6, m_index, MATH_CHUNK_SHIFT
        isub  m_twos, m_twos, x6
        mov   m_high, r0
        mov   m_low, r0
        imov  m_quadrant, 0

.chunk: ishr  x6, m_index, MATH_ROW_SHIFT
        ld    m_chunk, x6 + math_two_over_pi
        iand  x6, m_index, MATH_ROW_CHUNKS - 1
        jump  .select
.skip:  shift m_chunk, m_chunk, UNIT
.select:
        isub  x6, x6, 1
        ibge  x6, x0, .skip
        digit m_chunk, m_chunk, 0
        isub  m_twos, m_twos, MATH_CHUNK_BITS
        scale m_chunk, m_chunk, m_twos
        mul   m_term, m_first, m_chunk
        call  .add
        mul   m_term, m_second, m_chunk
        call  .add
        iadd  m_index, m_index, 1
        iadd  x6, m_twos, MATH_FRACTION_BITS
        ibge  x6, x0, .chunk

        ; From quarter turns back to radians.
        call  math_quadrant.normalize
        math_split m_first, m_high, m_spare
        sub   m_second, m_high, m_first
        ld    m_spare, =pi / 2
        mul   m_low, m_low, m_spare
        ld    m_spare, =pi / 2 - rounded(pi / 2, MATH_HALF)
        mac   m_low, m_high, m_spare
        ld    m_spare, =rounded(pi / 2, MATH_HALF)
        mac   m_low, m_second, m_spare
        mul   m_high, m_first, m_spare
        jump  math_quadrant.normalize

; Adds a term >= 0, modulo 4, to quadrant + high + low.
.add:   ld    m_spare, =2^(PRECISION + 1)
        bge   m_term, m_spare, .added
        add   m_sum, m_term, m_spare
        sub   m_sum, m_sum, m_spare
        sub   m_term, m_term, m_sum
        add   m_sum, m_high, m_term     ; Knuth's two-sum: what this rounds off goes to low
        sub   m_spare, m_sum, m_high
        sub   m_term, m_term, m_spare
        sub   m_spare, m_sum, m_spare
        sub   m_high, m_high, m_spare
        add   m_term, m_term, m_high
        add   m_low, m_low, m_term
        math_round m_term, m_sum, m_spare, 1
        sub   m_high, m_sum, m_term
        fix   x6, m_term
        iadd  m_quadrant, m_quadrant, x6
.added: ret
