"""The REST API: one module for each subject, with its shapes, its filters and its views."""
