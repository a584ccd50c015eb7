"""The pages for periods, runs, drafts, edits and published versions.

The rules are in `services.rosters`, and the markup in `templates/rosters`.
"""
