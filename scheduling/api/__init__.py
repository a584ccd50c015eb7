"""The REST API: one module for each subject, with its shapes, its filters and its views.

It holds no rule of its own: it calls the same services, forms and limits as the pages.
"""
