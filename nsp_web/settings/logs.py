"""What is logged and measured, and in which form."""

from django.core.exceptions import ImproperlyConfigured

from nsp_web.settings.environment import env
from nsp_web.settings.security import DEBUG

_LEVEL = (env.str("LOG_LEVEL", default="") or "warning").upper()
if _LEVEL not in ("INFO", "WARNING", "ERROR"):
    raise ImproperlyConfigured("LOG_LEVEL must be info, warning or error, or be left unset.")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"lines": {} if DEBUG else {"()": "nsp_web.logs.JsonLines"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "lines"}},
    "root": {"handlers": ["console"], "level": "ERROR" if _LEVEL == "ERROR" else "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        # It warns of each attempt to connect. Whoever wanted the connection logs the reason.
        "psycopg.pool": {"level": "ERROR"},
        "scheduling": {"level": _LEVEL},
    },
}
METRICS_TOKEN = env.str("METRICS_TOKEN", default="")
