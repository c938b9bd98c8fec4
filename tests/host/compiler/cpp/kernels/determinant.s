N = 12
a:      .records N * N

start:  imov  x10, N
        imov  x11, N * N
        imov  x1, 0
        imov  x3, 0
.fill:  imov  x2, 0
.cell:  iblt  x1, x2, .same
        real  r1, x2 + 1
.same:  st    r1, x3 + a
        iadd  x3, x3, 1
        iadd  x2, x2, 1
        iblt  x2, x10, .cell
        iadd  x1, x1, 1
        iblt  x1, x10, .fill

; x1 is the pivot and x2 the end of its row; x3 is the cell below it that is being cleared.
        imov  x1, 0
        imov  x2, N
.pivot: ld    r1, x1 + a
        iadd  x3, x1, N
.row:   ld    r2, x3 + a
        div   r2, r2, r1
        st    r2, x3 + a
        neg   r2, r2
        iadd  x4, x1, 1
        iadd  x5, x3, 1
.next:  ld    r3, x5 + a
        ld    r4, x4 + a
        mac   r3, r2, r4
        st    r3, x5 + a
        iadd  x4, x4, 1
        iadd  x5, x5, 1
        iblt  x4, x2, .next
        iadd  x3, x3, N
        iblt  x3, x11, .row
        iadd  x1, x1, N + 1
        iadd  x2, x2, N
        iblt  x2, x11, .pivot

        ld    r1, =1
        imov  x1, 0
.times: ld    r2, x1 + a
        mul   r1, r1, r2
        iadd  x1, x1, N + 1
        iblt  x1, x11, .times
        out   r1
        halt
