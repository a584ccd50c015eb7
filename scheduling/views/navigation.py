"""The bar at the top of every page: the places a person can go, and the tabs of this one."""

from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import contracts_of
from scheduling.models import Hospital, User, Ward


class Tab(NamedTuple):
    label: str
    url: str
    modules: str  # the view modules whose pages belong under it


class Place(NamedTuple):
    label: str
    role: str
    ward: Ward | None
    tabs: list[Tab]


def places_of(user: User) -> list[Place]:
    places = [Place(w.name, "head nurse", w, _head_tabs(w)) for w in user.headed_wards.all()]
    wards = [contract.ward for contract in contracts_of(user)]
    for ward in wards:
        label = _("My shifts, {ward}").format(ward=ward) if len(wards) > 1 else _("My shifts")
        places.append(Place(label, "nurse", ward, _nurse_tabs(ward)))
    if user.is_administrator:
        tabs = [
            Tab(_("Wards and people"), reverse("hospital"), "hospital"),
            Tab(_("Hours"), reverse("hours"), "hours"),
        ]
        places.append(Place(_("Administration"), "administrator", None, tabs))
    return places


def _tabs(ward: Ward, *tabs: tuple[str, str, str]) -> list[Tab]:
    return [Tab(label, reverse(name, args=[ward.slug]), modules) for label, name, modules in tabs]


def _head_tabs(ward: Ward) -> list[Tab]:
    return _tabs(
        ward,
        (_("Rosters"), "ward", "wards periods planner drafts versions runs printing"),
        (_("Staff"), "staff", "staff"),
        (_("Leave"), "leave", "leave"),
        (_("Shifts"), "shifts", "shifts"),
        (_("Cover"), "cover", "cover"),
        (_("Rules"), "rules", "rules"),
        (_("Fairness"), "fairness", "fairness"),
        (_("Settings"), "settings", "ward_settings"),
    )


def _nurse_tabs(ward: Ward) -> list[Tab]:
    return _tabs(
        ward,
        (_("My shifts"), "my-shifts", "my_shifts"),
        (_("Wishes"), "my-wishes", "my_wishes"),
        (_("Ward"), "ward-roster-now", "ward_roster"),
        (_("My record"), "my-record", "my_record"),
    )


def navigation(request: HttpRequest) -> dict[str, Any]:
    context: dict[str, Any] = {
        "hospital": Hospital.objects.first(),
        "mail_is_set_up": settings.MAIL_IS_SET_UP,
    }
    user = getattr(request, "user", None)
    if not isinstance(user, User):
        return context
    view = request.resolver_match.func if request.resolver_match else None
    access, ward = getattr(view, "access", ""), getattr(request, "ward", None)
    module = getattr(view, "__module__", "").rpartition(".")[2]
    places = places_of(user)
    role = "nurse" if access == "ward member" else access
    here = max(places, key=lambda p: (p.ward == ward, p.role == role), default=None)
    tabs = [(tab, module in tab.modules.split()) for tab in here.tabs] if here else []
    return context | {"places": places, "here": here, "tabs": tabs, "ward": ward}
