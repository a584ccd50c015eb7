"""The installation's own health and upkeep.

Nothing here concerns one ward. Settings and processes are in `nsp_web`.
"""
