; Stands for a path on which a traced function has no value. The host knows why, from the place.
fail:   fail  "the function has no value here"
