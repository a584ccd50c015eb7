"""Saving a whole installation to a file, and bringing it back on either database."""

from scheduling.services.backups.restoring import restore
from scheduling.services.backups.saving import last_saved, save

__all__ = ["last_saved", "restore", "save"]
