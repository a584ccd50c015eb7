"""Who is asking, and whether she may. The roles are those of `access.py`."""

from typing import Any

from django.core.cache import caches
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions, permissions, throttling
from rest_framework.request import Request

from scheduling import access
from scheduling.models import User, Ward
from scheduling.models.tokens import ApiToken
from scheduling.services.accounts import second_step, tokens

ANYONE, NURSE, HEAD, ADMINISTRATOR = "signed in", "nurse", "head nurse", "administrator"


class BearerToken(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        if token := tokens.use(secret.strip()):
            return token.user, token
        text = _("That token is wrong, expired or revoked. Make a new one under API tokens.")
        raise exceptions.AuthenticationFailed(text)

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class _BearerInSchema(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Roles(permissions.BasePermission):
    """A view's `allowed` lists the roles for each action. An action left out is nobody's.

    It leaves `ward` and `roles` on the view.
    """

    def has_permission(self, request: Request, view: Any) -> bool:
        user = request.user
        if not isinstance(user, User):
            return False
        if second_step.is_owed_by(user):
            raise exceptions.PermissionDenied(_("Set up two-step sign-in in the pages first."))
        if view.action is None:
            raise exceptions.MethodNotAllowed(str(request.method))
        is_write = request.method not in permissions.SAFE_METHODS
        if is_write and isinstance(request.auth, ApiToken) and request.auth.read_only:
            raise exceptions.PermissionDenied(_("This token can only read. Make one that writes."))
        held = {ANYONE: True, ADMINISTRATOR: user.is_administrator}
        if "ward" in view.kwargs:
            view.ward = ward = get_object_or_404(Ward, slug=view.kwargs["ward"])
            held |= {HEAD: access.is_head_nurse(user, ward), NURSE: access.is_nurse(user, ward)}
        view.roles = {role for role, is_held in held.items() if is_held}
        action = "list" if view.action == "metadata" else view.action
        return bool(view.roles & view.allowed.get(action, set()))


class PerPerson(throttling.UserRateThrottle):
    cache = caches["process"]  # Counting in the database would make a write of every read.
