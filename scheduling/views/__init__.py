"""The pages: one package for each subject, and here what they all share.

A view reads a form, calls a service and renders. It holds no rule and writes to no table.
"""
