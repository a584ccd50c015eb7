"""The bar at the top of every page: the places a person can go, and the tabs of this one."""

from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import contracts_of
from scheduling.models import Hospital, User, Ward

_FIT_ON_A_PHONE = 5


class Tab(NamedTuple):
    label: str
    url: str
    modules: str  # the subjects, or single modules, of `views` whose pages belong under it


class Place(NamedTuple):
    label: str
    role: str
    ward: Ward | None
    tabs: list[Tab]


def places_of(user: User) -> list[Place]:
    """The first is where she lands: the oldest of the wards that she heads."""
    headed = user.headed_wards.order_by("pk")
    places = [Place(ward.name, "head nurse", ward, _head_tabs(ward)) for ward in headed]
    wards = [contract.ward for contract in contracts_of(user)]
    for ward in wards:
        label = _("My shifts, {ward}").format(ward=ward) if len(wards) > 1 else _("My shifts")
        places.append(Place(label, "nurse", ward, _nurse_tabs(ward)))
    if user.is_administrator:
        places.append(Place(_("Administration"), "administrator", None, _administrator_tabs()))
    return places


def _tabs(ward: Ward | None, *tabs: tuple[str, str, str]) -> list[Tab]:
    args = [ward.slug] if ward else []
    return [Tab(label, reverse(name, args=args), modules) for label, name, modules in tabs]


def _head_tabs(ward: Ward) -> list[Tab]:
    return _tabs(
        ward,
        (
            _("Rosters"),
            "ward",
            "rosters wards.first_page wishes.calendar wishes.usual_week wishes.firm",
        ),
        (_("Swaps"), "swaps", "swaps"),
        (_("Leave"), "leave", "leave"),
        (_("Worked"), "worked", "billing.worked"),
        (
            _("Staff"),
            "staff",
            "wards.staff wards.staff_groups wards.terms wards.hours_balance imports.uploading",
        ),
        (_("Shifts"), "shifts", "wards.shifts wards.day_plans"),
        (_("Cover"), "cover", "wards.cover"),
        (_("Rules"), "rules", "wards.rules wards.law"),
        (_("Fairness"), "fairness", "wards.fairness"),
        (
            _("Settings"),
            "settings",
            "wards.ward_settings wards.holidays wishes.timetable accounts.audit",
        ),
    )


def _nurse_tabs(ward: Ward) -> list[Tab]:
    return _tabs(
        ward,
        (
            _("My shifts"),
            "my-shifts",
            "rosters.my_shifts wishes.my_record billing.my_hours messages.my_calendar",
        ),
        (
            _("Wishes"),
            "my-wishes",
            "wishes.my_wishes wishes.calendar wishes.usual_week wishes.firm",
        ),
        (_("Swaps"), "my-swaps", "swaps.my_swaps"),
        (_("Leave"), "my-leave", "leave"),
        (_("Ward"), "ward-roster-now", "rosters.ward_roster"),
    )


def _administrator_tabs() -> list[Tab]:
    return _tabs(
        None,
        (
            _("Wards and people"),
            "hospital",
            "accounts.hospital accounts.links accounts.personal_data",
        ),
        (_("Billing"), "billing", "billing.costs billing.months billing.hours"),
        (_("Rates"), "rates", "billing.rates"),
        (_("Leave"), "leave-kinds", "leave"),
        (_("Audit trail"), "audit", "accounts.audit"),
        (_("Status"), "status", "operations"),
    )


def _account_links() -> list[Tab]:
    linking = (_("Link my hospital sign-in"), "socialaccount_connections", "")
    return _tabs(
        None,
        (_("Change password"), "account_change_password", ""),
        (_("Email address"), "account_email", ""),
        (_("What is mailed to me"), "mail-choices", ""),
        (_("Two-step sign-in"), "mfa_index", ""),
        *([linking] if settings.OIDC_NAME else []),
        (_("API tokens"), "tokens", ""),
        (_("Download my data"), "my-data", ""),
    )


def _here(request: HttpRequest, places: list[Place], role: str, ward: Ward | None) -> Place | None:
    """A page that belongs to no place, such as her messages, leaves her where she was."""
    if len(places) < 2:
        return next(iter(places), None)
    last = request.session.get("place")
    if ward is None and role != "administrator":
        return max(places, key=lambda place: place.tabs[0].url == last)
    here = max(places, key=lambda place: (place.ward == ward, place.role == role))
    if here.tabs[0].url != last:
        request.session["place"] = here.tabs[0].url
    return here


def navigation(request: HttpRequest) -> dict[str, Any]:
    context: dict[str, Any] = {
        "hospital": Hospital.objects.first(),
        "mail_is_set_up": settings.MAIL_IS_SET_UP,
        "provider_name": settings.OIDC_NAME,
    }
    user = getattr(request, "user", None)
    if not isinstance(user, User):
        return context
    view = request.resolver_match.func if request.resolver_match else None
    access, ward = getattr(view, "access", ""), getattr(request, "ward", None)
    module = getattr(view, "__module__", "").removeprefix("scheduling.views.")
    names = {module, module.partition(".")[0]}
    places = places_of(user)
    here = _here(request, places, "nurse" if access == "ward member" else access, ward)
    tabs = [(tab, not names.isdisjoint(tab.modules.split())) for tab in here.tabs] if here else []
    in_view = len(tabs) if len(tabs) <= _FIT_ON_A_PHONE else _FIT_ON_A_PHONE - 1
    return context | {
        "places": places,
        "here": here,
        "ward": ward,
        "tabs": tabs[:in_view],
        "more_tabs": tabs[in_view:],
        "account_links": _account_links(),
    }
