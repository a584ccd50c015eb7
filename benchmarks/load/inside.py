"""Starts Django on the benchmark's installation. Import it before anything of the app's."""

import os
import sys

import django

# A trial must never write to the real database that the shell may point at.
if "BENCHMARK_PORT" not in os.environ:
    sys.exit("Run this through `python -m benchmarks.load`.")
PORT = int(os.environ["BENCHMARK_PORT"])
django.setup()
