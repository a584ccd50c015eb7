"""Builds the `solvers.Problem` of a period, and the subproblems that are solved.

What each kind of ward rule means is in `rules`. Judging and explaining a roster are in `review`.
"""
