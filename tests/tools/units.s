; Takes every unit of the core through its instructions, for a four-state simulator to look for X.
; Empty records come first, since their terms lie in RAM that nothing has written yet.
table:  .record 0
        .record 3G - 1 + G^-1/3 + O(G^-3)
        .record G + 2 - 5G^-2
saved:  .records 1

start:  imov     x1, 0
.next:  ld       r1, x1 + table
        ld       r2, =2G^-1 - G^-2
        call     units
        iadd     x1, x1, 1
        imov     x2, 3
        ibne     x1, x2, .next
        halt

units:  add      r3, r1, r2
        out      r3
        mul      r3, r1, r1
        mac      r3, r2, r1
        out      r3
        div      r3, r1, r2
        out      r3
        cmp      x3, r1, r2
        iout     x3
        shift    r3, r1, -420000
        weight   r4, r3
        out      r4
        unweight r4, r3
        out      r4
        exact    r3, r3
        real     r4, 3
        eval     r4, r3, r4
        out      r4
        tail     r4, r1
        st       r4, saved
        ld       r5, saved
        out      r5
        expo     x3, r1
        ist      x3, 5
        ild      x4, 5
        iout     x4
        fix      x3, r1
        iout     x3
        degree   3
        sget     r4, 1
        out      r4
        sput     r3, 0
        sdot     1, 0, 0
        sadd     2, 1, 7
        sdigit   r4, 2
        out      r4
        ret
