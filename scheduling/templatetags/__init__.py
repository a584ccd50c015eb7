"""Filters that word a value for a page. They decide nothing."""
