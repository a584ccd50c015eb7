"""Outgoing mail."""

from nsp_web.settings.environment import env

MAIL_IS_SET_UP = bool(env.str("EMAIL_URL", default=""))
vars().update(env.email_url_config(env.str("EMAIL_URL", default="") or "dummymail://"))
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("EMAIL_FROM", default="wardroster@localhost")
