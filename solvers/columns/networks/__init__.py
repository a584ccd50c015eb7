"""Each nurse's own rules, compiled to the network on which her pricing problem is solved.

`compiler` takes the `nurse_rules` through `automata` and their product `graph` to a `network`.
`restriction` cuts one down when cells are fixed. Nothing here knows the duals or searches for a
path: that belongs in `pricing`.
"""
