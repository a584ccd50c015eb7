"""Keeps every import path of an earlier release working. Today's code never uses one.

To move or rename something, add it to `moves`. Nothing else belongs here: no stub modules are left
behind, and no behaviour of an earlier release is kept.
"""

from wardroster_compat.importer import install

__all__ = ["install"]
