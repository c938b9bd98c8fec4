"""Turns Python functions into a tape of the device's operations.

Each module imports only from those before it: tape, scalars, choices, functions, arrays; then
names, linear and piecewise; then library, stand_ins, surroundings, paths, trace and check. A traced
value reaches the later ones through its tape's `rules`.
"""
