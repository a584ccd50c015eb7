"""The pages for what people are told: the inbox, mail and calendar feeds.

The rules are in `services.messages`, and the markup in `templates/messages`.
"""
