from datetime import date

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils import timezone

from scheduling.models import Assignment, Override, Reply, Skill, Wish
from scheduling.models.messages import Notice
from scheduling.models.worked import Attendance
from scheduling.services.messages import calendars
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.conftest import NOW
from tests.views.routes import World

pytestmark = pytest.mark.each_database

EARLY, LATE = date(2000, 1, 1), date(2090, 1, 1)


def _breaches(world):
    """A constraint's name -> a sound row, and changes that break it. `pk=None` adds a twin."""
    ward, ann, draft, version = world.ward, world.ann, world.draft, world.version
    wishing.set_days(
        contract=ann, period=world.open, days=[world.open.last_day], ranking={"off": 1}
    )
    wishing.set_usual(contract=ann, ranking={"off": 1}, weekday=0)
    wishing.send(contract=ann, period=world.open)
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
        "one_holiday_choice_a_day": (ward.holiday_choices.create(day=LATE, is_kept=False), twin),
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
        "one_duty_a_slot": (shift, twin),
        "shift_or_pin": (shift, {"shift_type": None}),
        "shift_ends_after_it_starts": (
            shift,
            {"starts_at": now, "ends_at": now.replace(year=2000)},
        ),
        "one_record": (version.records.first(), twin),
        "one_override_per_breach": (override, twin),
        "override_has_a_reason": (override, {"reason": ""}),
    }


def _add(model, **values):
    return apps.get_model("scheduling", model).objects.create(**values)


def _breaches_of_pay(world):
    pay, ann, twin, first = world.pay, world.ann, {"pk": None}, date(2026, 12, 1)
    month = _add("ClosedMonth", first_day=first, currency="GBP")
    nothing = {"planned_minutes": 0, "leave_minutes": 0}
    line = _add("ClosedLine", month=month, ward=world.ward, day=first, worked_on=first, **nothing)
    grade = _add("FormerGrade", nurse=ann.nurse, grade=pay["rate"].grade, last_day=EARLY)
    hours = _add("FormerHours", contract=ann, weekly_hours=1, last_day=EARLY)
    attendance, long_ago = Attendance.objects.get(), {"ends_at": NOW.replace(year=2000)}
    return {
        "one_line_a_month": (line, twin),
        "billed_after_it_is_worked": (line, {"worked_on": LATE}),
        "one_rate_a_day": (pay["rate"], twin),
        "rate_is_not_negative": (pay["rate"], {"hourly": -1}),
        "premium_adds_something": (pay["premium"], {"percent": 0}),
        "premium_has_both_times": (pay["premium"], {"starts": "22:00"}),
        "premium_ends_after_it_starts": (pay["premium"], {"first_day": LATE, "last_day": EARLY}),
        "overtime_makes_sense": (pay["terms"], {"full_week": 0}),
        "one_grade_then": (grade, twin),
        "one_week_then": (hours, twin),
        "attendance_ends_after_it_starts": (attendance, long_ago),
        "one_attendance_a_slot": (attendance, twin),
        "booking_ends_after_it_starts": (pay["booking"], long_ago),
        "booking_has_a_rate": (pay["booking"], {"hourly": 0}),
    }


def _breaches_of_requests(world):
    gift, asked, ann, twin = world.swap, world.leave_request, world.ann.nurse, {"pk": None}
    shift = {name: getattr(gift, name) for name in ("period", "day", "shift_type", "starts_at")}
    back = {"return_day": FEBRUARY, "return_shift_type": gift.shift_type}
    swap = _add("Swap", giver=ann, taker=gift.taker, **shift, **back)
    claim = _add("Swap", taker=ann, open_shift=world.open_shift, **shift)
    allowance = _add("Allowance", nurse=ann, kind=asked.kind, year=2027, days=1)
    return {
        "one_offer_per_gap": (world.open_shift, twin),
        "from_a_colleague_or_open": (gift, {"taker": ann}),
        "whole_shift_in_return": (gift, {"return_day": LATE}),
        "done_swap_has_a_version": (gift, {"state": "done"}),
        "one_request_per_swap": (swap, twin),
        "one_request_per_give_away": (gift, twin),
        "one_claim_a_day": (claim, twin),
        "kind_month": (asked.kind, {"first_month": 13}),
        "kind_fits_a_year": (asked.kind, {"days_a_year": 367}),
        "one_allowance_a_year": (allowance, twin),
        "allowance_fits_a_year": (allowance, {"days": 367}),
        "request_ends_after_it_starts": (asked, {"last_day": EARLY}),
        "request_waits_or_is_decided": (asked, {"decided_at": NOW}),
        "only_approval_gives_leave": (asked, {"leave": world.bea.nurse.leave.get()}),
        "one_waiting_request_per_start": (asked, twin),
    }


def _breaches_of_dates(world):
    ann, skill = world.ann, Skill.objects.get()
    opening = _add("HoursAdjustment", contract=ann, day=FEBRUARY, minutes=0, is_opening=True)
    spell = _add("FormerSpell", contract=ann, first_day=EARLY, last_day=EARLY)
    held = _add("SkillSpell", nurse=ann.nurse, skill=skill, last_day=EARLY)
    return {
        "one_opening_balance": (opening, {"pk": None}),
        "spell_ends_after_it_starts": (spell, {"first_day": LATE}),
        "skill_ends_after_it_starts": (held, {"first_day": LATE}),
        "leave_is_days_or_a_part": (world.bea.nurse.leave.get(), {"is_half_day": True}),
        "request_is_days_or_a_part": (world.leave_request, {"starts": "09:00", "ends": "10:00"}),
    }


def _breaches_of_day_plans(world):
    twin, cell = {"pk": None}, {"roster": world.draft, "day": FEBRUARY}
    membership = world.group.memberships.get()
    return {
        "need_is_for_one_thing": (world.need, {"shift_set": world.shift_set}),
        "one_role_per_name": (world.role, twin | {"name": "r", "code": "X"}),
        "one_role_per_code": (world.role, twin | {"name": "x", "code": "r"}),
        "one_set_per_name": (world.shift_set, twin | {"name": "z"}),
        "one_group_per_name": (world.group, twin | {"name": "t"}),
        "membership_ends_after_it_starts": (membership, {"first_day": LATE, "last_day": EARLY}),
        "one_pair": (world.pair, twin),
        "pair_has_two_shifts": (world.pair, {"second": world.pair.first}),
        "one_note_a_cell": (_add("Note", **cell, nurse=world.ann.nurse), twin),
        "one_note_a_day": (_add("Note", **cell), twin),
        "firm_wish_is_on_a_date": (Wish.objects.get(weekday=0), {"firm": True}),
    }


def _breaches_of_the_rest(world):
    user, twin, answer = world.ann.nurse.user, {"pk": None}, world.ward.import_answers.get()
    return {
        "one_feed_per_token": (calendars.feed_of(user), twin | {"user": world.head}),
        "one_answer_per_question": (answer, twin),
        "answer_or_nurse": (answer, {"value": ""}),
        "mail_once": (user.inbox.first(), {"mail_due": NOW, "mailed_at": NOW}),
        "one_mail_choice": (_add("Unmailed", user=user, topic="leave"), twin),
        "one_notice": (Notice.objects.first(), twin | {"message": None}),
        "one_former_address": (_add("FormerAddress", user=user, email="a@example.org"), twin),
        "one_mail_server": (_add("MailServer", pk=1), {"pk": 2}),
        "one_run_per_key": (_add("RunKey", user=user, key="k", asked={}, run=world.run), twin),
    }


def test_the_database_itself_holds_every_constraint(ward, head):
    world, models = World(ward, head), apps.get_app_config("scheduling").get_models()
    parts = (
        _breaches,
        _breaches_of_pay,
        _breaches_of_requests,
        _breaches_of_dates,
        _breaches_of_day_plans,
        _breaches_of_the_rest,
    )
    breaches = {name: breach for part in parts for name, breach in part(world).items()}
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
