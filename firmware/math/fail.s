; Stands for a path on which a traced function has no value. The host knows why, from the place.
fail:   math_fail FAILS_OTHERWISE, "the function has no value here"
