"""Which nurse on the staff list the hospital's sign-in may give an account to."""

import re
from enum import Enum

from allauth.account.models import EmailAddress
from django.utils import timezone

from scheduling.models import Contract, Nurse, User
from scheduling.models.people import FormerAddress


class Bar(Enum):
    """Why someone whom the provider knows gets no account. The values are logged."""

    NO_ADDRESS = "no_address"
    UNVERIFIED = "unverified"
    GUEST = "guest"
    NOT_ON_STAFF = "not_on_staff"
    SHARED_ADDRESS = "shared_address"
    HAS_ACCOUNT = "has_account"
    HEAD_NURSE = "head_nurse"


def nurse_for(*, email: str, name: str = "") -> Nurse | Bar:
    """`name` is what the provider calls her."""
    if EmailAddress.objects.filter(email=email.lower()).exists():
        return Bar.HAS_ACCOUNT
    staying = Contract.objects.between(timezone.now().date()).values("nurse")
    nurses = list(Nurse.objects.filter(email__iexact=email, pk__in=staying))
    if len(nurses) != 1:
        return Bar.SHARED_ADDRESS if nurses else Bar.NOT_ON_STAFF
    [nurse] = nurses
    if nurse.user_id:
        return Bar.HAS_ACCOUNT
    return Bar.HEAD_NURSE if is_her_head_nurse(nurse, email=email, name=name) else nurse


def is_her_head_nurse(nurse: Nurse, *, email: str, name: str = "") -> bool:
    """A head nurse keeps the staff list, so she can put her own address on anybody's row."""
    heads = User.objects.filter(headed_wards__contracts__nurse=nurse)
    if FormerAddress.objects.filter(user__in=heads, email=email.lower()).exists():
        return True
    return bool(_words(name)) and any(_words(head.name) == _words(name) for head in heads)


def _words(name: str) -> set[str]:
    """A directory may write Ann Lee as "LEE, Ann (Ward 7)"."""
    return set(re.findall(r"\w+", name.partition("(")[0].casefold()))


def note_former_address(*, user: User, email: str) -> None:
    if email and user.headed_wards.exists():
        FormerAddress.objects.get_or_create(user=user, email=email.lower())
