"""Accounts, passwords and the ways to sign in: docs/security.md."""

import ssl

from django.core.exceptions import ImproperlyConfigured

from nsp_web.settings.environment import env

AUTH_USER_MODEL = "scheduling.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
# A PBKDF2 hash is still read, and replaced when its owner next signs in.
PASSWORD_HASHERS = [
    f"django.contrib.auth.hashers.{name}PasswordHasher" for name in ("Argon2", "PBKDF2")
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "scheduling.views.accounts.joining.InvitationOnly"
ACCOUNT_LOGIN_METHODS = {"username", "email"}
ACCOUNT_SIGNUP_FIELDS = ["username*", "email*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
# Those by address are loose, since a whole hospital may share one.
ACCOUNT_RATE_LIMITS = {
    "login": "300/m/ip",
    "login_failed": "30/m/ip,5/5m/key",
    "reset_password": "20/m/ip,3/15m/key",
    "reset_password_from_key": "20/m/ip",
}

MFA_ADAPTER = "scheduling.views.accounts.sign_in.TwoSteps"
MFA_ALLOW_UNVERIFIED_EMAIL = True  # Nobody signs up uninvited, so no address can be squatted on.
MFA_TOTP_ISSUER = "Wardroster"
MFA_TOTP_TOLERANCE = 1

SOCIALACCOUNT_ADAPTER = "scheduling.views.accounts.sign_in.HospitalSignIn"
# By a link, since a form may not be redirected to another site under our content policy.
SOCIALACCOUNT_LOGIN_ON_GET = True
SOCIALACCOUNT_REQUESTS_TIMEOUT = 10  # seconds, to connect and for each read
if OIDC_CA_FILE := env.str("OIDC_CA_FILE", default=""):
    try:
        ssl.create_default_context(cafile=OIDC_CA_FILE)
    except OSError:
        raise ImproperlyConfigured(
            "OIDC_CA_FILE must name a readable file of certificates in PEM form, or be left unset."
        ) from None
OIDC_NAME = ""
if _ISSUER := env.str("OIDC_ISSUER", default=""):
    _CLIENT = env.str("OIDC_CLIENT_ID", default="")
    if not (_CLIENT and _ISSUER.startswith(("https://", "http://"))):
        raise ImproperlyConfigured(
            "OIDC_ISSUER must look like https://HOST/PATH, and needs OIDC_CLIENT_ID beside it."
        )
    OIDC_NAME = env.str("OIDC_NAME", default="") or "your hospital account"
    _APP = {
        "provider_id": "hospital",
        "name": OIDC_NAME,
        "client_id": _CLIENT,
        "secret": env.str("OIDC_CLIENT_SECRET", default=""),
        "settings": {"server_url": _ISSUER.rstrip("/"), "oauth_pkce_enabled": True},
    }
    SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [_APP]}}
