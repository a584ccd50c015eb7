"""A large hospital under load: real processes, spoken to over HTTP."""
