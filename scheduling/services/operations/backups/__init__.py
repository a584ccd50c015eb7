"""Saving a whole installation to a file, and bringing it back on either database."""

from scheduling.services.operations.backups.restoring import restore
from scheduling.services.operations.backups.saving import last_saved, save

__all__ = ["last_saved", "restore", "save"]
