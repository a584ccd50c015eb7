"""The pages for rates, worked time, hours and cost, and closed months.

The rules are in `services.billing`, and the markup in `templates/billing`.
"""
