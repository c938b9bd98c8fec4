; Device C++ has no pointers to functions. These call the routine whose address is their last argument.
bounded_apply: jump x1
nested_apply:  jump x3
