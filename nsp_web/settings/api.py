"""Django REST framework and the OpenAPI schema."""

from nsp_web.settings.environment import env

_A_MINUTE = env.int("API_REQUESTS_A_MINUTE", default=600)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "scheduling.api.guards.BearerToken",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["scheduling.api.guards.Roles"],
    "DEFAULT_THROTTLE_CLASSES": ["scheduling.api.guards.PerPerson"],
    "DEFAULT_THROTTLE_RATES": {"user": f"{_A_MINUTE}/minute"},
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_PAGINATION_CLASS": "scheduling.api.paging.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "scheduling.api.outages.handle",
    "NON_FIELD_ERRORS_KEY": "",
    "UNICODE_JSON": False,  # An error may quote half of a surrogate pair, which UTF-8 cannot hold.
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Wardroster",
    "VERSION": "1",
    "DESCRIPTION": "Make a token under API tokens, in the menu under your name, and send it as "
    "`Authorization: Bearer TOKEN`. It can do what you can do in the pages.",
    "SCHEMA_PATH_PREFIX": r"/api/v1(/wards/\{ward\}(?=/\w))?",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "POSTPROCESSING_HOOKS": ["scheduling.api.errors.add_to_schema"],
}
