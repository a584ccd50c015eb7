"""The pages for swaps, give-aways and open shifts.

The rules are in `services.swaps`, and the markup in `templates/swaps`.
"""
