"""All that is held about one person, as JSON. It leaves out secrets, drafts and other people."""

import json
from datetime import date
from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Q, QuerySet
from django.utils import timezone

from scheduling.billing import ledger
from scheduling.billing.lines import Selection
from scheduling.models import Nurse, Reply, ShiftType, User, WardRule, Wish
from scheduling.models.audit import AuditEntry
from scheduling.models.rates import FormerHours
from scheduling.models.swaps import Swap

_DAYS = "first_day last_day"


def _rows(rows: QuerySet[Any], names: str) -> list[dict[str, Any]]:
    """`ward=contract__ward__name` reads that path and calls it ward."""
    paths = {n.partition("=")[0]: n.rpartition("=")[2] for n in names.split()}
    found = rows.order_by("pk").values_list(*paths.values())
    return [dict(zip(paths, row, strict=True)) for row in found]


def as_json(*, nurse: Nurse | None, user: User | None) -> str:
    held: dict[str, Any] = {"exported_at": timezone.now()}
    if user:
        held |= _of_account(user)
    if nurse:
        held |= _of_employment(nurse) | _of_rosters(nurse)
    return json.dumps(held, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)


def _of_account(user: User) -> dict[str, Any]:
    own = "username name email is_active is_administrator date_joined last_login"
    return {
        "account": _rows(User.objects.filter(pk=user.pk), own)[0],
        "head_nurse_of": [ward.name for ward in user.headed_wards.all()],
        "email_addresses": _rows(EmailAddress.objects.filter(user=user), "email"),
        "hospital_sign_in": _rows(SocialAccount.objects.filter(user=user), "uid extra_data"),
        "api_tokens": _rows(user.tokens.all(), "name created_at expires_at last_used_at"),
        "not_mailed": _rows(user.unmailed.all(), "topic"),
        "messages": [
            {"at": m.created_at, "subject": str(m), "text": m.body, "read_at": m.read_at}
            for m in user.inbox.select_related("about")
        ],
        # Not what each entry says, which is about others.
        "changes_made": _rows(AuditEntry.objects.filter(by=user), "at area ward=ward__name"),
    }


def _of_employment(nurse: Nurse) -> dict[str, Any]:
    terms = f"ward=ward__name weekly_hours {_DAYS} group gives_cover priority"
    return {
        "nurse": _rows(
            Nurse.objects.filter(pk=nurse.pk), "name staff_number email grade=grade__name"
        )[0],
        "skills": [skill.name for skill in nurse.skills.all()],
        "contracts": _rows(nurse.contracts.all(), terms),
        "former_grades": _rows(nurse.former_grades.all(), "grade=grade__name last_day"),
        "former_hours": _rows(
            FormerHours.objects.filter(contract__nurse=nurse),
            "ward=contract__ward__name weekly_hours last_day",
        ),
        "own_rules": _rows(
            WardRule.objects.filter(nurse=nurse), f"ward=ward__name kind values strength {_DAYS}"
        ),
        "leave": _rows(nurse.leave.all(), f"kind=kind__name {_DAYS}"),
        "leave_requests": _rows(
            nurse.leave_requests.all(), f"kind=kind__name {_DAYS} note state answer"
        ),
        "leave_allowances": _rows(nurse.allowances.all(), "kind=kind__name year days"),
        "changes_about_her": _rows(AuditEntry.objects.filter(nurse=nurse), "at area what"),
    }


def _of_rosters(nurse: Nurse) -> dict[str, Any]:
    lines = ledger.lines(date.min, date.max, Selection(nurse=nurse.pk), strict=False)
    wards = nurse.contracts.values("ward")
    shifts = ShiftType.objects.filter(ward__in=wards)
    return {
        "shift_names": {shift.pk: shift.name for shift in shifts},  # for the ids in rankings
        "wishes": _rows(
            Wish.objects.filter(contract__nurse=nurse),
            "ward=contract__ward__name day weekday ranking starred",
        ),
        "wishes_sent": _rows(
            Reply.objects.filter(contract__nurse=nurse), "period=period__first_day sent_at"
        ),
        "shifts": _rows(
            nurse.assignments.filter(roster__is_current=True),
            "ward=roster__period__ward__name day shift=shift_type__name starts_at ends_at",
        ),
        "periods": _rows(
            nurse.records.filter(roster__is_current=True),
            "period=roster__period__first_day wishes days_asked days_granted nights"
            " weekend_shifts holiday_shifts due_minutes worked_minutes",
        ),
        "swaps": _rows(
            Swap.objects.filter(Q(giver=nurse) | Q(taker=nurse)),
            "day shift=shift_type__name return_day state note reason",
        ),
        "worked_differently": _rows(nurse.attendances.all(), "day outcome starts_at ends_at note"),
        "pay": [
            {"billed_on": line.day, "worked_on": line.worked_on, "shift": line.shift}
            | {"hours": line.hours, "amount": line.amount, "currency": line.currency}
            for line in lines
        ],
    }
