"""Commands, and what only they need. They read their flags and call the services."""
