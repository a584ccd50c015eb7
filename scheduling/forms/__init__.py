"""Forms read what was typed. The services hold the rules."""
