"""Reads nurses' rankings, and says how each wish turned out and why.

What a wish costs in the problem is in `problem.wish_costs`. Saving one is in `services.wishes`.
"""
