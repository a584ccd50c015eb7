"""The HTTP API: a thin door onto the same services and access rules as the pages."""
