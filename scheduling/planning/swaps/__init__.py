"""Which swaps a published roster allows, and which a nurse is offered.

Asking for and carrying out a swap are in `services.swaps`.
"""
