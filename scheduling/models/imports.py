"""What a ward has answered about its files."""
