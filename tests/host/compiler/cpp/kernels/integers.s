composite: .words 200

start:  imov  x1, 2
        imov  x2, 200
        imov  x3, 1
        imov  x4, 0
.next:  ild   x5, x1 + composite
        ibne  x5, x0, .skip
        iadd  x5, x1, x1
        ibge  x5, x2, .marked
.mark:  ist   x3, x5 + composite
        iadd  x5, x5, x1
        iblt  x5, x2, .mark
.marked:
        imov  x5, x1
.step:  iadd  x4, x4, 1
        iand  x6, x5, 1
        ibeq  x6, x0, .even
        iadd  x6, x5, x5 + 1
        iadd  x5, x5, x6
        jump  .step
.even:  ishr  x5, x5, 1
        ibne  x5, x3, .step
.skip:  iadd  x1, x1, 1
        iblt  x1, x2, .next
        iout  x4
        halt
