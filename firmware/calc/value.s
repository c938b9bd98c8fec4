; The program of `calc`: outputs the compiled expression's value.

start:  call  model_values
        ld    r1, model_results
        out   r1
        halt
