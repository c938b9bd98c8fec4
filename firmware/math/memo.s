; A call site may pass, in x1, the address of MEMO_RECORDS records of its own, zero at first; -1
; means none. A routine keeps its last argument and result there. An argument with the same finite
; digit then costs no scalar work, and one that only reaches an order deeper costs one product.
; A memo never changes a result. Using what it holds raises the inexact flag.
;
; Nothing that can trap stands between the stores to a memo, so it is never half written.

MEMO_RECORDS = 4

; r2 = routine(r2), for a routine that keeps r1 and x1, remembered in records `slot` and `slot` + 1.
.macro math_memoized routine, slot
        iblt  x1, x0, @plain
        ld    r3, x1 + slot
        bne   r2, r3, @miss
        bterm r3, @hit                  ; a memo that was never written holds zero
@miss:  st    r2, math_pending_key
        call  routine
        ld    r3, math_pending_key
        st    r3, x1 + slot
        st    r2, x1 + slot + 1
        jump  @done
@plain: call  routine
        jump  @done
@hit:   ld    r2, x1 + slot + 1
        setflags 1
@done:
.endmacro

; Goes on only if r1 and the last argument agree as far as a horizon lets them be compared.
; x8 = the comparison.
.macro math_unless_continued otherwise
        ld    r4, x1
        cmp   x8, r1, r4
        isub  x3, x8, 2
        ibne  x3, x0, otherwise
.endmacro

; Goes on only if r2 is the last argument's finite digit, and not zero.
.macro math_unless_same_digit otherwise
        ld    r4, x1
        digit r4, r4, 0
        bne   r2, r4, otherwise
        beq   r2, r0, otherwise
        setflags 1
.endmacro

math_pending_key: .records 1
