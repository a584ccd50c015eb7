"""Everything that changes data: one module per job, one transaction per call."""
