"""Leave balances, and what granting leave would do to cover.

Asking for, deciding and entering leave are in `services.leave`.
"""
