"""Forms read what was typed, for pages and API alike. The services hold the rules."""
