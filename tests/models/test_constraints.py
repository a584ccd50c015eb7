from datetime import date

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils import timezone

from scheduling.models import Assignment, Override, Reply, Skill, Wish
from scheduling.services import wishes
from tests import cast
from tests.cast import FEBRUARY
from tests.views.routes import World

EARLY, LATE = date(2000, 1, 1), date(2090, 1, 1)


def _breaches(world):
    """A constraint's name -> a sound row, and changes that break it. `pk=None` adds a twin."""
    ward, ann, draft, version = world.ward, world.ann, world.draft, world.version
    wishes.set_days(contract=ann, period=world.open, days=[world.open.last_day], ranking={"off": 1})
    wishes.set_usual(contract=ann, ranking={"off": 1}, weekday=0)
    wishes.send(contract=ann, period=world.open)
    now, twin, shift = timezone.now(), {"pk": None}, draft.assignments.first()
    override = Override.objects.create(roster=draft, units=1, reason="Why", by=world.head, at=now)
    weekly, skill = world.need.levels.get(weekday=0), Skill.objects.get()
    return {
        "one_hospital": (apps.get_model("scheduling.Hospital").objects.get(), {"pk": 2}),
        "one_user_per_name": (world.head, twin | {"username": "HEAD"}),
        "one_grade_per_name": (world.cat.nurse.grade, twin | {"name": "g"}),
        "one_skill_per_name": (skill, twin | {"name": "s"}),
        "ward_first_weekday": (ward, {"first_weekday": 7}),
        "one_holiday_a_day": (ward.own_holidays.get(), twin),
        "one_shift_per_code": (cast.shift(ward, "E"), twin | {"code": "e"}),
        "one_contract_per_ward": (ann, twin),
        "contract_ends_after_it_starts": (ann, {"last_day": EARLY}),
        "contract_hours": (ann, {"weekly_hours": 85}),
        "leave_ends_after_it_starts": (world.bea.nurse.leave.get(), {"last_day": EARLY}),
        "ratio_above_zero": (world.need, {"patients_per_nurse": 0}),
        "one_level_per_weekday": (weekly, twin),
        "level_has_weekday_or_dates": (weekly, {"weekday": None}),
        "level_is_in_order": (weekly, {"maximum": 0}),
        "rule_has_one_scope": (world.rule, {"skill": skill, "group": "Bank"}),
        "rule_ends_after_it_starts": (world.rule, {"first_day": LATE, "last_day": EARLY}),
        "one_period_per_start": (world.open, twin),
        "period_ends_after_it_starts": (world.open, {"last_day": EARLY}),
        "one_wish_per_date": (Wish.objects.exclude(day=None).get(), twin),
        "one_wish_per_weekday": (Wish.objects.get(weekday=0), twin),
        "one_usual_wish": (Wish.objects.get(weekday=None, day=None), twin),
        "wish_has_one_scope": (Wish.objects.get(weekday=0), {"day": FEBRUARY}),
        "star_is_on_a_date": (Wish.objects.get(weekday=0), {"starred": True}),
        "one_outbox": (ann.outboxes.create(key="phone"), twin),
        "wishes_close_after_they_open": (world.open, {"wishes_open": LATE, "wishes_due": EARLY}),
        "ward_opens_before_it_closes": (ward, {"opens_days_ahead": 14}),
        "one_reply": (Reply.objects.get(), twin),
        "one_draft_per_number": (draft, twin),
        "one_roster_per_version": (version, twin | {"number": 9, "is_current": False}),
        "one_current_version": (version, twin | {"number": 9, "version": 2}),
        "draft_or_version": (draft, {"is_current": True}),
        "one_shift_a_day": (shift, twin),
        "shift_or_pin": (shift, {"shift_type": None}),
        "shift_ends_after_it_starts": (
            shift,
            {"starts_at": now, "ends_at": now.replace(year=2000)},
        ),
        "one_record": (version.records.first(), twin),
        "one_override_per_breach": (override, twin),
        "override_has_a_reason": (override, {"reason": ""}),
    }


def test_the_database_itself_holds_every_constraint(ward, head):
    breaches, models = _breaches(World(ward, head)), apps.get_app_config("scheduling").get_models()
    assert breaches.keys() == {c.name for model in models for c in model._meta.constraints}
    for name, (sound, changes) in breaches.items():
        row = type(sound).objects.get(pk=sound.pk)
        for field, value in changes.items():
            setattr(row, field, value)
        # SQLite names the columns of a unique constraint, not the constraint.
        with pytest.raises(IntegrityError, match=f"{name}|UNIQUE"), transaction.atomic():
            row.save_base()


def test_a_nurse_or_a_shift_type_that_was_rostered_cannot_be_deleted(ward):
    cast.nurse(ward, "Ann")
    cast.published(cast.period(ward), Ann="E")
    ward.contracts.all().delete()
    for row in (Assignment.objects.get().nurse, cast.shift(ward, "E")):
        with pytest.raises(ProtectedError):
            row.delete()


def test_no_migration_is_missing(db):
    call_command("makemigrations", check=True, dry_run=True, verbosity=0)
