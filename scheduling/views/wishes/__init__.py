"""The pages for nurses' wishes, and the dates by which they are due.

The rules are in `services.wishes`, and the markup in `templates/wishes`.
"""
