"""The pages for spreadsheets of staff, leave, wishes and rosters.

The rules are in `services.imports`, and the markup in `templates/imports`.
"""
