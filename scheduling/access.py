"""Who may do what. Every view declares one of these, and a test walks the URLs to check."""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from operator import attrgetter
from typing import Any, cast

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from scheduling.models import (
    Contract,
    CoverLevel,
    CoverNeed,
    Holiday,
    Hospital,
    Pair,
    Period,
    Role,
    Roster,
    Run,
    ShiftSet,
    ShiftType,
    StaffGroup,
    User,
    Ward,
    WardRule,
)
from scheduling.services import audit

View = Callable[..., HttpResponse]


class Request(HttpRequest):
    """A request that has passed one of the guards below."""

    user: User
    ward: Ward | None  # the ward that the address belongs to
    contract: Contract  # her place on it, behind `nurse_required`


# A name in a URL -> what it stands for, and the way from there to its ward.
_THINGS: dict[str, tuple[QuerySet[Any], str]] = {
    "period": (Period.objects.select_related("ward"), "ward"),
    "roster": (Roster.objects.select_related("period__ward"), "ward"),
    "draft": (Roster.objects.select_related("period__ward"), "ward"),
    "version": (Roster.objects.exclude(version=None).select_related("period__ward"), "ward"),
    "run": (Run.objects.select_related("period__ward").defer("problem", "start"), "ward"),
    "contract": (Contract.objects.select_related("ward", "nurse"), "ward"),
    "shift": (ShiftType.objects.filter(retired=False).select_related("ward"), "ward"),
    "need": (CoverNeed.objects.select_related("ward"), "ward"),
    "level": (CoverLevel.objects.select_related("need__ward"), "need.ward"),
    "rule": (WardRule.objects.select_related("ward"), "ward"),
    "role": (Role.objects.select_related("ward"), "ward"),
    "pair": (Pair.objects.select_related("ward"), "ward"),
    "shift_set": (ShiftSet.objects.select_related("ward"), "ward"),
    "group": (StaffGroup.objects.select_related("ward"), "ward"),
    "holiday": (Holiday.objects.select_related("ward"), "ward"),
}


def is_head_nurse(user: User, ward: Ward) -> bool:
    return ward.heads.filter(pk=user.pk).exists()


def contracts_of(user: User) -> QuerySet[Contract]:
    """Her places on wards that she has not left."""
    # A day's grace, since her last day may not be over in the ward's time zone.
    staying = Contract.objects.between(timezone.now().date() - timedelta(1))
    return staying.filter(nurse__user=user).select_related("ward", "nurse")


def is_nurse(user: User, ward: Ward) -> bool:
    return contracts_of(user).filter(ward=ward).exists()


def sees_cost(user: User) -> bool:
    """Of a ward that she heads. One edit's effect on a total gives away a grade's rate."""
    return user.is_administrator or Hospital.objects.filter(heads_see_cost=True).exists()


def _load(arguments: dict[str, Any]) -> Ward | None:
    """Replaces the slug or id in a URL's arguments with its object, and returns its ward."""
    if "ward" in arguments:
        arguments["ward"] = ward = get_object_or_404(Ward, slug=arguments["ward"])
        return ward
    for name in arguments.keys() & _THINGS.keys():
        rows, way_to_ward = _THINGS[name]
        arguments[name] = get_object_or_404(rows, pk=arguments[name])
        return cast(Ward, attrgetter(way_to_ward)(arguments[name]))
    return None


def _declared(view: View, access: str) -> View:
    vars(view)["access"] = access
    return view


def _guard(access: str, may: Callable[[Request, Ward | None], bool]) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, **arguments: Any) -> HttpResponse:
            ward = _load(arguments)
            if not may(request, ward):
                raise PermissionDenied
            request.ward = ward
            with timezone.override(ward.zone if ward else None), audit.acting_as(request.user):
                return view(request, **arguments)

        return _declared(login_required(guarded), access)

    return decorate


def public(view: View) -> View:
    return _declared(view, "public")


def _heads(request: Request, ward: Ward | None) -> bool:
    return bool(ward and is_head_nurse(request.user, ward))


def _works_on(request: Request, ward: Ward | None) -> bool:
    hers = contracts_of(request.user).select_related(None).select_related("nurse")
    if ward and (found := list(hers.filter(ward=ward))):
        [request.contract] = found
        request.contract.ward = ward
        return True
    return False


signed_in = _guard("signed in", lambda request, ward: True)
administrator_required = _guard("administrator", lambda request, _: request.user.is_administrator)
head_nurse_required = _guard("head nurse", _heads)
nurse_required = _guard("nurse", _works_on)
ward_member_required = _guard("ward member", lambda *asked: _works_on(*asked) or _heads(*asked))
