"""Takes a leaver's identity away for good. Her shifts, leave and pay stay, under a number."""

import json
import re
from collections.abc import Callable, Iterable
from typing import Any

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.db import models, transaction
from django.db.models import Q
from django.db.models.functions import Cast
from django.utils.translation import gettext as _

from scheduling.models import Edit, Note, Nurse, Override, Roster, Run, User, Wish
from scheduling.models.audit import Area, AuditEntry
from scheduling.models.imports import Answer, Upload
from scheduling.models.leave import LeaveRequest
from scheduling.models.messages import Message
from scheduling.models.staff import HoursAdjustment
from scheduling.models.swaps import Swap
from scheduling.models.worked import Attendance, Booking
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.accounts import second_step, users
from scheduling.services.locking import changing, lock_hospital

# Where the product or a person may have written somebody's name into a sentence.
SENTENCES: dict[type[models.Model], tuple[str, ...]] = {
    Attendance: ("note",),
    AuditEntry: ("what",),
    Booking: ("note",),
    Edit: ("summary",),
    HoursAdjustment: ("reason",),
    LeaveRequest: ("note", "answer"),
    Message: ("subject", "text"),
    Note: ("text",),
    Override: ("reason",),
    Roster: ("note", "last_change", "snapshot"),
    Run: ("title", "message", "conflict"),
    Swap: ("note", "reason"),
}
_NOT_SENTENCES = {"shifts", "cover", "holidays"}  # of a version's snapshot


def why_not(*, nurse: Nurse | None, user: User | None) -> str:
    """Empty if she has left."""
    for contract in nurse.contracts.all() if nurse else ():
        if contract.last_day is None or contract.last_day >= contract.ward.today():
            text = _("{name} is still on the staff of {ward}. Her end date must have passed.")
            return text.format(name=nurse, ward=contract.ward)
    if user and user.is_active and (not nurse or user.is_administrator or user.headed_wards.all()):
        return _("{name} can still sign in. Switch the account off first.").format(name=user)
    return ""


@transaction.atomic
def anonymise(*, nurse: Nurse | None, user: User | None) -> None:
    """Both are the same person's, and either can be None."""
    contract = nurse.contracts.first() if nurse else None
    if contract:
        with changing(contract.ward, with_nurses=[contract.nurse_id]):
            _anonymise(nurse, user)
    else:
        _anonymise(nurse, user)


def _anonymise(nurse: Nurse | None, user: User | None) -> None:
    lock_hospital()
    if refusal := why_not(nurse=nurse, user=user):
        raise Refused(refusal)
    people = [person for person in (nurse, user) if person]
    words = {word for person in people for word in (person.name, person.email)}
    label = _("Former nurse {number}") if nurse else _("Former colleague {number}")
    label = label.format(number=people[0].pk)
    if nurse:
        words.add(f"{nurse.name} ({nurse.staff_number})")  # as a namesake is called
        words.update(nurse.closed_lines.values_list("name", flat=True).distinct())
        _forget_nurse(nurse, label)
    if user:
        _forget_account(user, label)
    _rewrite_sentences(words - {"", label}, label)
    audit.record(Area.STAFF, _("Anonymised {label}").format(label=label))


def _forget_nurse(nurse: Nurse, label: str) -> None:
    wards = nurse.contracts.values("ward")
    Upload.objects.filter(ward__in=wards).delete()  # files not yet imported, which may list her
    Answer.objects.filter(Q(nurse=nurse) | Q(subject__icontains=nurse.name)).delete()
    Wish.objects.filter(contract__nurse=nurse).delete()
    nurse.invitations.all().delete()
    nurse.leave_requests.update(note="", answer="")
    nurse.attendances.update(note="")
    models.QuerySet(Note).filter(nurse=nurse).delete()  # as with sentences, in versions too
    Swap.objects.filter(Q(giver=nurse) | Q(taker=nurse)).update(note="", reason="")
    nurse.skills.clear()
    nurse.skill_spells.all().delete()
    HoursAdjustment.objects.filter(contract__nurse=nurse).update(reason="")
    nurse.name, nurse.staff_number, nurse.email = label, f"former-{nurse.pk}", ""
    nurse.is_anonymised = True
    nurse.save()
    nurse.closed_lines.update(name=nurse.name, staff_number=nurse.staff_number)


def _forget_account(user: User, label: str) -> None:
    users.set_roles(user=user, is_administrator=False, wards=[], is_active=False)
    second_step.remove(user=user)
    for model in (EmailAddress, SocialAccount):
        model.objects.filter(user=user).delete()
    user.inbox.all().delete()
    user.former_addresses.all().delete()
    # No one can choose a user name with a space, so this one is free.
    user.username, user.name, user.email, user.last_login = f"former {user.pk}", label, "", None
    user.first_name = user.last_name = ""
    user.is_anonymised = True
    user.set_unusable_password()
    user.save()


def _rewrite_sentences(words: set[str], label: str) -> None:
    if not words:
        return
    replace = _replacer(words, label)
    for model, names in SENTENCES.items():
        # A plain QuerySet, since this is the one change that a published version allows.
        table: models.QuerySet[Any] = models.QuerySet(model)
        for name in names:
            longest = getattr(model._meta.get_field(name), "max_length", None)
            for pk, old in _mentioning(table, name, words):
                if (new := _rewritten(old, replace)) != old:
                    table.filter(pk=pk).update(**{name: new[:longest] if longest else new})


def _mentioning(table: models.QuerySet[Any], name: str, words: set[str]) -> list[tuple[int, Any]]:
    found = Q()
    for spelling in words | {json.dumps(word)[1:-1] for word in words}:  # as SQLite keeps JSON
        found |= Q(as_text__icontains=spelling)
    rows = table.alias(as_text=Cast(name, models.TextField())).filter(found)
    return list(rows.values_list("pk", name))


def _replacer(words: set[str], label: str) -> Callable[[str], str]:
    """Ann Lee goes, and a colleague called Mary Ann Lee or Ann Leeson stays."""
    hers = {word.casefold() for word in words}
    names: Iterable[str] = [
        *Nurse.objects.values_list("name", flat=True),
        *User.objects.values_list("name", flat=True),
    ]
    longer = {name for name in names if any(word in name.casefold() for word in hers)}
    choices = "|".join(map(re.escape, sorted(words | longer, key=len, reverse=True)))
    pattern = re.compile(rf"(?<!\w)(?:{choices})(?!\w)", re.IGNORECASE)
    return lambda text: pattern.sub(lambda m: label if m[0].casefold() in hers else m[0], text)


def _rewritten(value: Any, replace: Callable[[str], str]) -> Any:
    if isinstance(value, list):
        return [_rewritten(item, replace) for item in value]
    if isinstance(value, dict):
        return {k: v if k in _NOT_SENTENCES else _rewritten(v, replace) for k, v in value.items()}
    return replace(value) if isinstance(value, str) else value
