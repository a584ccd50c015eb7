"""One module for each command. What commands share is in the package above."""
