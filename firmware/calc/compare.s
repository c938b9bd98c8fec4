; The program of `calc` for a chain of relations. Outputs 1 if all hold and 0 if one fails;
; otherwise no terms, and the horizon of the first that is undecided.
;
;   RELATIONS       their number; model_results holds the two sides of each
;   calc_outcomes   a word for each: bit 0, 1 or 2 is set if it holds for less, equal or greater

.reg r_verdict, r4

start:  call  model_values
        ld    r_verdict, =1
        imov  x2, 0
.next:  iadd  x3, x2, x2
        ld    r1, x3 + model_results
        ld    r2, x3 + model_results + 1
        cmp   x1, r1, r2
        imov  x3, 2
        ibeq  x1, x3, .undecided
        ild   x3, x2 + calc_outcomes
        ishr  x3, x3, x1 + 1
        iand  x3, x3, 1
        ibne  x3, x0, .go_on
        out   r0
        halt
.undecided:
        bterm r_verdict, .first
        jump  .go_on
.first: sub   r_verdict, r1, r2     ; every term above the horizon cancels
.go_on: iadd  x2, x2, 1
        imov  x3, RELATIONS
        iblt  x2, x3, .next
        out   r_verdict
        halt
