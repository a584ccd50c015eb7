"""The pages for leave and sickness: kinds, requests, entries and allowances.

The rules are in `services.leave`, and the markup in `templates/leave`.
"""
