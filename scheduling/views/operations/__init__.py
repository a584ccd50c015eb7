"""The Status page, metrics, and the answer to a request that failed.

The checks themselves are in `services.operations`.
"""
