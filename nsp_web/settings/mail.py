"""Outgoing mail, and the address that its links start with."""

from django.core.exceptions import ImproperlyConfigured

from nsp_web import mail_oauth, mail_settings, service_urls
from nsp_web.settings.environment import env

_MAIL_URL = service_urls.read("EMAIL_URL")
MAIL_IS_SET_UP = bool(_MAIL_URL)
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", default="wardroster@localhost")
_MAIL = mail_settings.configure(_MAIL_URL, sender=DEFAULT_FROM_EMAIL)
vars().update(_MAIL)
EMAIL_RATE: int = _MAIL["EMAIL_RATE"]  # messages a minute, or 0 for no limit
EMAIL_CA_FILE: str = _MAIL["EMAIL_CA_FILE"]
EMAIL_OAUTH: mail_oauth.Client | None = _MAIL["EMAIL_OAUTH"]
EMAIL_TIMEOUT = 60  # for each step of connecting. A message has longer: nsp_web/smtp.py.
ACCOUNT_FORMS = {"reset_password": "scheduling.forms.mail.ResetRequestForm"}

SITE_URL = env.str("SITE_URL", default="").rstrip("/")
if SITE_URL and not SITE_URL.startswith(("https://", "http://")):
    raise ImproperlyConfigured("SITE_URL must look like https://roster.example.org, or be unset.")
if not SITE_URL and env.bool("BEHIND_HTTPS_PROXY", default=False):
    _NAMES = env.str("ALLOWED_HOSTS", default="").replace(",", " ").split()
    SITE_URL = next((f"https://{name}" for name in _NAMES if name[0] not in ".*"), "")
