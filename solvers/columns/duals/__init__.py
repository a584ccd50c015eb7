"""Where the duals are updated.

`augmented_lagrangian` updates them together with the restricted master's fractions, and
`subgradient` does so for the Lagrangian heuristic. Both are made of the step in `proximal`. When to
update, and with what penalty parameter, is for their callers to say.
"""
