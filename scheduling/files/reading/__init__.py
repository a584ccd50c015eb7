"""Reads the files that wards keep. Nothing here writes to the database.

`opening` turns bytes into sheets of tidy text. A reader for each kind turns sheets into lines, and
notes in a `Report` what it skipped, what is wrong and what it must ask. With the answers in hand,
the file is simply read again.
"""
