"""Measurements of the solvers. Each module is a command: `python -m benchmarks.NAME`."""
