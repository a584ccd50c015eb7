"""The one Django app: wards, wishes, rosters and the pages onto them."""

import wardroster_compat

wardroster_compat.install()
