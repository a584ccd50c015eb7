"""What every request passes through, one concern to a module.

A check that only some pages need is a decorator in `access`, not middleware.
"""
