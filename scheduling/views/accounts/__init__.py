"""The pages for accounts, invitations, the hospital's sign-in, API tokens and anonymising.

The rules are in `services.accounts`, and the markup in `templates/accounts`.
"""
