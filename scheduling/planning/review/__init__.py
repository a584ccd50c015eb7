"""A roster judged and explained: findings, gaps, who could fill them, and what changed.

It reads a problem that `problem` has built, and takes every verdict from `solvers.evaluate`.
"""
