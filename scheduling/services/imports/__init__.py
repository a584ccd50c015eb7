"""Spreadsheets of staff, leave, wishes and rosters.

The files' formats are in `scheduling.files`.
"""
