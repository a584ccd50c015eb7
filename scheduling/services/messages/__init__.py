"""What people are told: the inbox, mail and calendar feeds.

What to tell them is decided by the subject in which it happened.
"""
