"""A ward and period become a `solvers.Problem`, and a roster becomes findings in the ward's words.

It only reads, and never searches: `solvers` does that, and `services` stores what comes of it.
"""
