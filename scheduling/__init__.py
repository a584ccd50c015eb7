"""The one Django app: wards, wishes, rosters and the pages onto them."""
