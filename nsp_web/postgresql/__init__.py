"""Django's PostgreSQL backend and pool, with a limit on every wait."""
