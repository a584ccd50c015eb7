"""Swaps, give-aways and open shifts."""
