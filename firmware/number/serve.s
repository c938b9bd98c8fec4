; The evaluator's program for plain values: one operation on bounded numbers for each start.
;
; Values stay in data memory between starts, so the host need not send a recent one again. It puts a
; request in x_request and starts at the operation's entry. The answer is a word of notes, and then,
; unless the operation trapped, the digits and the bounds. The host adds the entries.
;
;   NUMBER_CELLS   how many values there is room for
;   NUMBER_CAP     a capped bound is at least this many bits below its digit

.include "bounded/compare.s"

.reg x_request, x16                     ; from bit 0: the cells of a, b and the result; whether an
                                        ; operand has lost a small part; whether to cap
.reg x_notes,   x17
.reg x_cap,     x18

NUMBER_CELL_BITS = 10
NUMBER_TRAPPED   = 64
NUMBER_CAPPED    = 128

number_cells: .records 2*NUMBER_CELLS

; x1 = twice the cell in a field of the request.
.macro number_cell field
        ishr  x1, x_request, (field)*NUMBER_CELL_BITS
        iand  x1, x1, (1 << NUMBER_CELL_BITS) - 1
        ishl  x1, x1, 1
.endmacro

.macro number_entry operands
        guard number_trapped
.if (operands) == 2
        call  number_load_both
.else
        call  number_load_first
.endif
.endmacro

number_load_both:
        number_cell 1
        bounded_load_second x1 + number_cells
number_load_first:
        setflags 1                      ; a routine that reads the flag clears it first
        imov  x_notes, 0
        ishr  x1, x_request, 3*NUMBER_CELL_BITS
        ishr  x_cap, x1, 1
        iand  x1, x1, 1
        ist   x1, bounded_swallowed
        number_cell 0
        bounded_load x1 + number_cells
        ret

; Moves a word of bounded/common.s into the notes.
.macro number_collect word, bit
        ild   x1, word
        ist   x0, word
        ishl  x1, x1, bit
        ior   x_notes, x_notes, x1
.endmacro

.macro number_write_notes
        number_collect bounded_rounded, 0
        number_collect bounded_assumed, 1
        number_collect bounded_absorbed, 2
        number_collect bounded_underflow, 3
        number_collect bounded_refused, 4
        number_collect bounded_swallowed, 5
        iout  x_notes
.endmacro

number_trapped:
        imov  x_notes, NUMBER_TRAPPED
        number_write_notes
        halt

number_answer:
        ibeq  x_cap, x0, .write
        call  number_cap
.write: number_write_notes
        number_cell 2
        bounded_store x1 + number_cells
        out   r_a
        out   r_ea
        halt

; Bounds add up as if no error ever cancelled, so in a long computation they outgrow the digits, and
; would take true ones for residue. This lowers each to 2^-NUMBER_CAP of its digit, if it is above.
number_cap:
        bterm r_ea, .bounded
.done:  ret
.bounded:
        bounded_sizes r1, r_a
        scale r1, r1, -NUMBER_CAP
        exact r2, r_ea
        sub   r2, r1, r2
        mag   r3, r2
        cmp   x1, r2, r3
        ibeq  x1, x0, .done
        sub   r3, r3, r2
        bterm r3, .lower
        ret
.lower: ior   x_notes, x_notes, NUMBER_CAPPED
        scale r2, r2, -1
        mag   r3, r2
        add   r2, r2, r3                ; what is left of the cap, where a bound is below it
        exact r2, r2
        sub   r1, r1, r2
        bounded_sizes r_ea, r1
        ret
