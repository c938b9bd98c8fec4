; Scales, and their order.
;
; A scale is exp(c1 s1 + c2 s2 + ...), where s1 > s2 > ... are infinite scales from a table that is
; kept in rising order. The exponent is one bounded number, in which the place of s in the table,
; its rank, serves as the power of c. So a product of scales is a sum of records, and the first
; digit in which two exponents differ orders their scales. An exponent holds no residue.

.include "nested/terms.s"

; The table starts as log(log(... G)), ..., log G, G. Each has the one before it as its exponent.
NESTED_LOGS = 7
NESTED_SCALES = 160

nested_table:  .records 2 * NESTED_SCALES       ; exponents by rank; that of rank 0 is unknown
nested_count:  .word 0
; The host knows scales by numbers, and those up to NESTED_LOGS are the table's first ones.
nested_ranks:  .words NESTED_SCALES
nested_known:  .word 0                          ; how many numbers have a rank
NESTED_LOG_G = NESTED_LOGS - 1                  ; the number of log G

nested_begin_table:
        imov  x1, 0
        real  r1, 1
.next:  ist   x1, x1 + nested_ranks
        ishl  x2, x1, 1
        shift r2, r1, x1 - 1
        st    r2, x2 + nested_table
        st    r0, x2 + nested_table + 1
        iadd  x1, x1, 1
        isub  x2, x1, NESTED_LOGS
        ibge  x0, x2, .next
        ist   x1, nested_count
        ist   x1, nested_known
        ret

; x1 = -1, 0 or 1, as the exponent at x_left is below, equal to or above that at x_right. Digits
; that differ by residue are equal. Overwrites r1 to r8 and x1 to x3 only.
nested_compare_scales:
        ld    r1, x_left
        ld    r2, x_right
        ld    r3, x_left + 1
        ld    r4, x_right + 1
.next:  lead  x2, r1
        lead  x3, r2
        ibne  x2, x3, .decide
        iblt  x2, x0, .decide
        digit r5, r1, x2
        digit r6, r2, x2
        beq   r5, r6, .equal
        sub   r5, r5, r6
        mag   r5, r5
        digit r7, r3, x2
        digit r8, r4, x2
        add   r7, r7, r8
        scale r7, r7, 1
        blt   r7, r5, .decide
        nested_unless_holds r6, r7, NESTED_SOUND_BITS, nested_exponent_lost
        bounded_note bounded_assumed
.equal: tail  r1, r1
        tail  r2, r2
        jump  .next
.decide:
        cmp   x1, r1, r2
        ret

nested_bare_sum: .records 1

; The sum of the bounded arguments, which are exponents, goes to the pending term.
nested_multiply_scales:
        ild   x_saved, bounded_swallowed
        ist   x0, bounded_swallowed
        add   r1, r_a, r_b
        st    r1, nested_bare_sum
        call  bounded_add
        ild   x1, bounded_swallowed
        ibne  x1, x0, nested_exponent_lost
        ist   x_saved, bounded_swallowed
        add   r1, r_a, r_ea
        horizon x1, r1
        ibge  x1, x0, .too_long
        mov   r1, r_ea
        jump  .test
.term:  lead  x3, r1                    ; a digit that has cancelled is gone for good
        head  r2, r1
        tail  r1, r1
        digit r3, r_a, x3
        bterm r3, .test
        sub   r_ea, r_ea, r2
        ld    r3, nested_bare_sum
        digit r3, r3, x3
        beq   r3, r0, .test
        digit r3, r_b, x3
        nested_unless_holds r3, r2, NESTED_SOUND_BITS, nested_exponent_lost
        bounded_note bounded_assumed
.test:  bterm r1, .term
        bounded_store nested_pending + NESTED_EXPONENT
        ret
.too_long:
        math_fail FAILS_OTHERWISE, "an exponent has more infinite terms than a record holds"

nested_exponent_lost:
        math_fail FAILS_OTHERWISE, "rounding has taken so much from an infinite exponent that the size of the power is not known"

; x_rank = the rank of the infinite scale whose exponent is at x_left. If the scale is new, the
; ranks from there up rise by one, in the table and on the stack.
nested_rank_of:
        imov  x_rank, 1
        ild   x4, nested_count
.search:
        ibge  x_rank, x4, .insert
        iadd  x5, x_rank, x4
        ishr  x5, x5, 1
        iadd  x_right, x5, x5 + nested_table
        call  nested_compare_scales
        iblt  x0, x1, .above
        imov  x4, x5
        ibne  x1, x0, .search
        imov  x_rank, x5
        ret
.above: iadd  x_rank, x5, 1
        jump  .search

.insert:
        ild   x4, nested_count
        isub  x1, x4, NESTED_SCALES
        ibge  x1, x0, nested_too_many_scales
        iadd  x1, x4, 1
        ist   x1, nested_count
.lift:  iadd  x_right, x4, x4 + nested_table
        ibeq  x4, x_rank, .place
        nested_copy_pair x_right - 2, x_right
        call  .renumber
        isub  x4, x4, 1
        jump  .lift
.place: nested_copy_pair x_left, x_right        ; it is made of lower ranks only

        ild   x4, nested_known
.known: isub  x4, x4, 1
        ild   x1, x4 + nested_ranks
        iblt  x1, x_rank, .stays
        iadd  x1, x1, 1
        ist   x1, x4 + nested_ranks
.stays: ibne  x4, x0, .known

        imov  x4, nested_stack - NESTED_SLOT
.slot:  ibge  x4, x_top, .done
        iadd  x4, x4, NESTED_SLOT
        iadd  x_right, x4, NESTED_EXPONENT
.term:  nested_if_end x_right - NESTED_EXPONENT, .slot
        call  .renumber
        iadd  x_right, x_right, NESTED_TERM
        jump  .term

.renumber:
  .repeat 2, half
        ld    r1, x_right + half
        bounded_above r2, r1, x_rank - 1
        sub   r1, r1, r2
        shift r2, r2, 1
        add   r1, r1, r2
        st    r1, x_right + half
  .endrepeat
.done:  ret

nested_too_many_scales:
        math_fail FAILS_OTHERWISE, "the exponents hold more than 150 different scales"

; Replaces the host's numbers in the exponent at x_left by ranks.
nested_rank_exponent:
  .repeat 2, half
        ld    r1, x_left + half
        mov   r2, r0
        jump  @test
@term:  lead  x1, r1
        digit r3, r1, x1
        tail  r1, r1
        ild   x1, x1 + nested_ranks
        shift r3, r3, x1
        add   r2, r2, r3
@test:  bterm r1, @term
        st    r2, x_left + half
  .endrepeat
        ret

; [a] -> [a]. Fails unless the scales fall: bounds grow, and may come to span two of them.
nested_check_order:
        iadd  x_left, x_top, NESTED_EXPONENT
        nested_if_end x_top, .done
.next:  iadd  x_right, x_left, NESTED_TERM
        nested_if_end x_right - NESTED_EXPONENT, .done
        call  nested_compare_scales
        ibge  x0, x1, nested_exponent_lost
        imov  x_left, x_right
        jump  .next
.done:  ret
