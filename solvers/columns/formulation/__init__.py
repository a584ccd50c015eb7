"""The master problem's data: its objective, its rows and its columns.

`penalty_weights` and `curves` make the objective, `covers` the rows, and `column_pool` holds the
columns. Nothing here solves it, and a nurse's own rules belong in `networks`.
"""
