"""Rosters, rates and what really happened, as priced lines. Reads only."""
