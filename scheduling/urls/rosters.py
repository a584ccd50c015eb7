"""Making rosters, and reading the published ones."""

from django.urls import include, path

from scheduling.views.rosters import (
    aims,
    drafts,
    my_shifts,
    other_views,
    periods,
    planner,
    printing,
    runs,
    versions,
    ward_roster,
)

_period = [
    path("", periods.overview, name="period"),
    path("change/", periods.change, name="change-period"),
    path("remove/", periods.remove, name="remove-period"),
    path("wishes/", periods.wishes, name="period-wishes"),
    path("wishes/close/", periods.close_wishes, name="close-wishes"),
    path("wishes/reopen/", periods.reopen_wishes, name="reopen-wishes"),
    path("published/", versions.current, name="current-version"),
    path("withdraw/", versions.withdraw, name="withdraw-period"),
    path("blank/", periods.blank_draft, name="blank-draft"),
    path("methods/", runs.compare_methods, name="compare-methods"),
]
_draft = [
    path("", planner.planner, name="draft"),
    path("edit/<slug:action>/", planner.edit, name="edit"),
    path("cell/", planner.cell, name="cell"),
    path("gaps/<slug:key>/", planner.gap, name="gap"),
    path("aims/", aims.choose, name="aims"),
    path("findings/", drafts.findings, name="findings"),
    path("regenerate/", drafts.regenerate, name="regenerate"),
    path("publish/", drafts.publish, name="publish"),
    path("discard/", drafts.discard, name="discard"),
    path("restore/", drafts.restore, name="restore"),
    path("repair/", runs.repair, name="repair"),
    path("why-not/", runs.why_not, name="why-not"),
]

urlpatterns = [
    path("wards/<slug:ward>/periods/add/", periods.add, name="add-period"),
    path("wards/<slug:ward>/roster/", ward_roster.now, name="ward-roster-now"),
    path("wards/<slug:ward>/me/", my_shifts.my_shifts, name="my-shifts"),
    path("periods/<int:period>/roster/", ward_roster.of_period, name="ward-roster"),
    path("periods/<int:period>/", include(_period)),
    path("drafts/<int:draft>/", include(_draft)),
    path("versions/<int:version>/", versions.version, name="version"),
    path("versions/<int:version>/repair/", versions.repair, name="repair-version"),
    path("rosters/<int:roster>/rows/", other_views.rows, name="roster-rows"),
    path("rosters/<int:roster>/by-shift/", other_views.by_shift, name="by-shift"),
    path("rosters/<int:roster>/by-hour/", other_views.hourly, name="by-hour"),
    path("wards/<slug:ward>/aims/", aims.choose, name="ward-aims"),
    path("runs/<int:run>/aims/", aims.tried, name="aims-tried"),
    path("rosters/<int:roster>/copy/", drafts.copy, name="copy"),
    path("rosters/<int:roster>/compare/", drafts.compare, name="compare"),
    path("rosters/<int:roster>/print/", printing.print_view, name="print"),
    path("runs/<int:run>/", runs.watch, name="run"),
    path("runs/<int:run>/stop/", runs.stop, name="stop-run"),
    path("runs/<int:run>/apply/", runs.apply, name="apply-run"),
]
