"""Accounts, invitations, the hospital's sign-in, API tokens and anonymising.

A nurse's place on a ward is in `wards`, and who may do what in `access`.
"""
