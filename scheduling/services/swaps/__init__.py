"""Swaps, give-aways and open shifts.

Which swaps are legal, and which are offered, is worked out in `planning.swaps`.
"""
