"""The formats of spreadsheets, calendars and backups, in and out.

What a file changes in the database is decided in `services.imports` and `services.operations`.
"""
