"""Signs of life from the workers."""
