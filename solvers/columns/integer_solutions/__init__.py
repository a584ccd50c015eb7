"""Where rosters are made: the primal heuristics, and the incumbent that they improve.

`lagrangian_heuristic` builds the first roster, `diving` makes one from a fractional solution, and
`neighbourhood_search` dives again on parts of the best. Bounds belong in `restricted_master`, and
the order of the stages in `solvers.columns.engine`.
"""
