"""The column generation loop, which alternates `pricing` and `duals`, and the Lagrangian bound.

`master` runs one round, on the whole problem or on part of it, and `root` repeats that until it
converges. Its solutions are fractional: the search for a roster belongs in `integer_solutions`.
"""
