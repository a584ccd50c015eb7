"""The apps, the pages and the database."""

import os

from django.core.exceptions import ImproperlyConfigured

from nsp_web import database, service_urls
from nsp_web.settings.environment import ASSETS_DIR, DATA_DIR, env

INSTALLED_APPS = [
    "scheduling",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "csp",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "scheduling.middleware.measuring.MeasuringMiddleware",
    "csp.middleware.CSPMiddleware",
    "scheduling.middleware.request_size.SizeMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "scheduling.middleware.first_visit.FirstVisitMiddleware",
    "scheduling.middleware.refusals.RefusalMiddleware",
    "scheduling.middleware.sign_in.SignInMiddleware",
    "scheduling.middleware.date_locale.DateLocaleMiddleware",
]
ROOT_URLCONF = "nsp_web.urls"
WSGI_APPLICATION = "nsp_web.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["django.templatetags.i18n", "scheduling.templatetags.ward_words"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "scheduling.views.navigation.navigation",
            ],
        },
    }
]
FORM_RENDERER = "scheduling.forms.rendering.Renderer"
STATIC_URL = "static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True  # so that there is no collectstatic step to forget

_DATABASE_URL = service_urls.read("DATABASE_URL")
DATABASES = {"default": database.configure(_DATABASE_URL, DATA_DIR)}
DATA_PLACE = "the database of DATABASE_URL" if _DATABASE_URL else str(DATA_DIR)  # for messages
# SQLite has one writer at a time, so more processes would only wait for each other.
_USUAL_PROCESSES = min(2 * (os.cpu_count() or 1), 6) if _DATABASE_URL.startswith("postgres") else 1
_PROCESSES = env.str("WEB_PROCESSES", default="") or str(_USUAL_PROCESSES)
if not _PROCESSES.isdecimal() or not (WEB_PROCESSES := int(_PROCESSES)):
    raise ImproperlyConfigured("WEB_PROCESSES must be a whole number from 1, or be left unset.")
# Rate limits count here, so that they span web processes and restarts and need no Redis.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "scheduling_counter",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    },
    "process": {
        "BACKEND": "django.core.cache.backends.locmem.LocMemCache",
        "OPTIONS": {"MAX_ENTRIES": 10_000},
    },
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"
