from django.urls import include, path, re_path
from rest_framework.routers import SimpleRouter

from scheduling.api import (
    billing,
    cover,
    day_plans,
    index,
    leave,
    periods,
    rosters,
    rules,
    runs,
    staff,
    wards,
    wishes,
)
from scheduling.api.resource import Door

_OF_THE_HOSPITAL: dict[str, type[Door]] = {
    "wards": wards.Wards,
    "rule-kinds": rules.RuleKinds,
    "leave-kinds": leave.LeaveKinds,
    "billing/lines": billing.Lines,
    "billing/totals": billing.Totals,
    "billing/closed-months": billing.ClosedMonths,
}
_OF_A_WARD: dict[str, type[Door]] = {
    "shifts": wards.Shifts,
    "staff": staff.Staff,
    "groups": day_plans.Groups,
    "roles": day_plans.Roles,
    "shift-sets": day_plans.ShiftSets,
    "pairs": day_plans.Pairs,
    "cover": cover.Cover,
    "cover-dates": cover.CoverDates,
    "rules": rules.Rules,
    "periods": periods.Periods,
    "wishes": wishes.Wishes,
    "leave": leave.Leaves,
    "leave-requests": leave.LeaveRequests,
    "runs": runs.Runs,
    "rosters": rosters.Rosters,
    "assignments": rosters.Assignments,
}

_router = SimpleRouter()
for _name, _view in _OF_THE_HOSPITAL.items():
    _router.register(_name, _view, basename=_name.replace("/", "-"))
for _name, _view in _OF_A_WARD.items():
    _router.register(f"wards/(?P<ward>[-a-zA-Z0-9_]+)/{_name}", _view, basename=_name)

_v1 = [
    path("", index.Index.as_view({"get": "index"}), name="index"),
    path("schema/", index.Schema.as_view(), name="schema"),
    path("docs/", index.docs, name="docs"),
    *_router.urls,
    re_path("", index.Nowhere.as_view(), name="nowhere"),
]

urlpatterns = [path("api/v1/", include((_v1, "api")))]
