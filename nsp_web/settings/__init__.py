"""Every setting that an installation changes comes from the environment: docs/deployment.md."""

from nsp_web.settings.api import *  # noqa: F403
from nsp_web.settings.core import *  # noqa: F403
from nsp_web.settings.environment import *  # noqa: F403
from nsp_web.settings.logs import *  # noqa: F403
from nsp_web.settings.mail import *  # noqa: F403
from nsp_web.settings.queues import *  # noqa: F403
from nsp_web.settings.security import *  # noqa: F403
from nsp_web.settings.sign_in import *  # noqa: F403
