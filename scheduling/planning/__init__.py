"""A ward and period become a `solvers.Problem`; a violation becomes a sentence. Reads only."""
