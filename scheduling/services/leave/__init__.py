"""Leave and sickness: kinds, requests, entries and allowances.

Balances are worked out in `planning.leave`.
"""
