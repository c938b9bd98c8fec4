"""The solver: plans, programs and results."""
