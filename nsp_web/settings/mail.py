"""Outgoing mail, and the address that its links start with."""

from django.core.exceptions import ImproperlyConfigured

from nsp_web import service_urls
from nsp_web.settings.environment import env

_MAIL_URL = service_urls.read("EMAIL_URL")
if _MAIL_URL and _MAIL_URL.partition("://")[0] not in env.EMAIL_SCHEMES:
    raise ImproperlyConfigured(
        "EMAIL_URL must look like smtp+tls://USER:PASSWORD@HOST:587, or be left unset."
    )
MAIL_IS_SET_UP = bool(_MAIL_URL)
vars().update(env.email_url_config(_MAIL_URL or "dummymail://"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", default="wardroster@localhost")

SITE_URL = env.str("SITE_URL", default="").rstrip("/")
if SITE_URL and not SITE_URL.startswith(("https://", "http://")):
    raise ImproperlyConfigured("SITE_URL must look like https://roster.example.org, or be unset.")
if not SITE_URL and env.bool("BEHIND_HTTPS_PROXY", default=False):
    _NAMES = env.str("ALLOWED_HOSTS", default="").replace(",", " ").split()
    SITE_URL = next((f"https://{name}" for name in _NAMES if name[0] not in ".*"), "")
