"""Periods, runs, drafts, edits and published versions.

Changes that nurses make among themselves are in `swaps`.
"""
