"""Where new columns are found: each nurse's cheapest schedule at the current duals.

`new_columns` turns the duals into costs of cells and adds what is found to the pool.
`shortest_path` solves one pricing problem, by a `dynamic_programme` and a `beam_search`. Building a
network belongs in `networks`, and changing the duals in `duals`.
"""
