"""All that is held about one person, as JSON. It leaves out secrets, drafts and other people."""

import json
import re
from datetime import date
from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.billing import ledger
from scheduling.billing.lines import Selection
from scheduling.models import Membership, Note, Nurse, Reply, ShiftType, User, WardRule, Wish
from scheduling.models.audit import Area, AuditEntry
from scheduling.models.messages import Message
from scheduling.models.rates import FormerHours
from scheduling.models.staff import FormerSpell, HoursAdjustment
from scheduling.models.swaps import Swap

_DAYS = "first_day last_day"
LISTS_OF_NURSES = {"others", "mentors"}  # among a rule's values
_FREE_TEXT = {"subject", "text", "note", "answer", "reason", "what"}


def _rows(rows: QuerySet[Any], names: str) -> list[dict[str, Any]]:
    """`ward=contract__ward__name` reads that path and calls it ward."""
    paths = {n.partition("=")[0]: n.rpartition("=")[2] for n in names.split()}
    found = rows.order_by("pk").values_list(*paths.values())
    return [dict(zip(paths, row, strict=True)) for row in found]


def as_json(*, nurse: Nurse | None, user: User | None) -> str:
    held: dict[str, Any] = {"exported_at": timezone.now()}
    if user:
        held |= _of_account(user, nurse)
    if nurse:
        held |= _of_employment(nurse) | _of_rosters(nurse)
    _take_out_names(held, own={person.name for person in (nurse, user) if person})
    return json.dumps(held, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)


def _take_out_names(held: dict[str, Any], *, own: set[str]) -> None:
    """The longest name wins, so Ann Lee keeps hers beside a colleague called Ann."""
    names = {n for model in (Nurse, User) for n in model.objects.values_list("name", flat=True)}
    choices = "|".join(map(re.escape, sorted(names - {""}, key=len, reverse=True)))
    pattern = re.compile(rf"(?<!\w)(?:{choices})(?!\w)", re.IGNORECASE)
    hers, colleague = {name.casefold() for name in own} | {""}, _("[a colleague]")
    tables = (table for table in held.values() if isinstance(table, list))
    for row in (row for table in tables for row in table if isinstance(row, dict)):
        for key in _FREE_TEXT & row.keys():
            row[key] = pattern.sub(
                lambda found: found[0] if found[0].casefold() in hers else colleague, row[key]
            )


def _message(message: Message, nurse: Nurse | None) -> dict[str, Any]:
    """One about a colleague tells of that colleague's leave or shifts, even with no name."""
    is_hers = message.about in (None, nurse)
    return {
        "at": message.created_at,
        "topic": message.topic,
        "subject": str(message) if is_hers else _("About a colleague"),
        "text": message.body if is_hers else "",
        "read_at": message.read_at,
    }


def _own_rules(nurse: Nurse) -> list[dict[str, Any]]:
    columns = f"ward=ward__name kind values strength {_DAYS}"
    rules = _rows(WardRule.objects.filter(nurse=nurse), columns)
    for values in (rule["values"] for rule in rules):
        for name in LISTS_OF_NURSES & values.keys():
            values[name] = [_("[a colleague]")] * len(values[name])
    return rules


def _swaps(nurse: Nurse) -> list[dict[str, Any]]:
    swaps = _rows(
        Swap.objects.filter(Q(giver=nurse) | Q(taker=nurse)),
        "giver day shift=shift_type__name return_day state note reason",
    )
    for swap in swaps:
        if swap.pop("giver") != nurse.pk:
            swap["note"] = ""  # the colleague's own reason for asking
    return swaps


def _of_account(user: User, nurse: Nurse | None) -> dict[str, Any]:
    entries = AuditEntry.objects.filter(by=user)
    own = "username name email is_active is_administrator date_joined last_login"
    return {
        "account": _rows(User.objects.filter(pk=user.pk), own)[0],
        "head_nurse_of": [ward.name for ward in user.headed_wards.all()],
        "email_addresses": _rows(EmailAddress.objects.filter(user=user), "email"),
        "former_email_addresses": _rows(user.former_addresses.all(), "email"),
        "sign_ins": _rows(entries.filter(area=Area.SIGN_INS), "at what failures last_at"),
        "hospital_sign_in": _rows(SocialAccount.objects.filter(user=user), "uid extra_data"),
        "api_tokens": _rows(user.tokens.all(), "name created_at expires_at last_used_at"),
        "not_mailed": _rows(user.unmailed.all(), "topic"),
        "messages": [_message(message, nurse) for message in user.inbox.select_related("about")],
        # Not what each entry says, which is about others.
        "changes_made": _rows(entries.exclude(area=Area.SIGN_INS), "at area ward=ward__name"),
    }


def _of_employment(nurse: Nurse) -> dict[str, Any]:
    terms = f"ward=ward__name weekly_hours {_DAYS} working_days group gives_cover priority"
    terms += " earlier_terms=former"
    return {
        "nurse": _rows(
            Nurse.objects.filter(pk=nurse.pk), "name staff_number email grade=grade__name"
        )[0],
        "skills": [skill.name for skill in nurse.skills.all()],
        "contracts": _rows(nurse.contracts.all(), terms),
        "skill_dates": _rows(nurse.skill_spells.all(), f"skill=skill__name {_DAYS}"),
        "earlier_spells": _rows(
            FormerSpell.objects.filter(contract__nurse=nurse), f"ward=contract__ward__name {_DAYS}"
        ),
        "balance_adjustments": _rows(
            HoursAdjustment.objects.filter(contract__nurse=nurse),
            "ward=contract__ward__name day minutes is_opening reason",
        ),
        "groups": _rows(
            Membership.objects.filter(contract__nurse=nurse), f"group=group__name {_DAYS}"
        ),
        "notes_on_shifts": _rows(
            Note.objects.filter(nurse=nurse, roster__is_current=True), "day text"
        ),
        "former_grades": _rows(nurse.former_grades.all(), "grade=grade__name last_day"),
        "former_hours": _rows(
            FormerHours.objects.filter(contract__nurse=nurse),
            "ward=contract__ward__name weekly_hours last_day",
        ),
        "own_rules": _own_rules(nurse),
        "leave": _rows(nurse.leave.all(), f"kind=kind__name {_DAYS} starts ends"),
        "leave_requests": _rows(
            nurse.leave_requests.all(), f"kind=kind__name {_DAYS} starts ends note state answer"
        ),
        "leave_allowances": _rows(nurse.allowances.all(), "kind=kind__name year days hours"),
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
            "ward=contract__ward__name day weekday ranking starred firm",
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
        "swaps": _swaps(nurse),
        "worked_differently": _rows(nurse.attendances.all(), "day outcome starts_at ends_at note"),
        "pay": [
            {"billed_on": line.day, "worked_on": line.worked_on, "shift": line.shift}
            | {"hours": line.hours, "amount": line.amount, "currency": line.currency}
            for line in lines
        ],
    }
