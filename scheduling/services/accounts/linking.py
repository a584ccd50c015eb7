"""An administrator's say over which account is which nurse, and over its hospital sign-in."""

from allauth.account.models import EmailAddress
from allauth.socialaccount.models import SocialAccount
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from scheduling.models import Invitation, Nurse, User
from scheduling.models.audit import Area, AuditEntry
from scheduling.models.calendars import Feed
from scheduling.models.messages import Notice
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.accounts import admitting, users, vouching
from scheduling.services.locking import lock_hospital

_NURSES_PAGES = r"^/wards/[^/]+/me/"  # where a message to a nurse leads


@transaction.atomic
def link_nurse(*, user: User, nurse: Nurse) -> None:
    """The way in for a head nurse who is also on her own ward's roster."""
    lock_hospital()
    if user.is_anonymised or nurse.is_anonymised:
        raise Refused(_("Someone who has been anonymised cannot be linked."))
    if Nurse.objects.filter(user=user).exists():
        raise Refused(_("This account belongs to a nurse already. Unlink it first."))
    if not Nurse.objects.filter(pk=nurse.pk, user=None).update(user=user):
        raise Refused(_("This nurse already has an account."), field="nurse")
    nurse.invitations.all().delete()
    audit.record(Area.ROLES, _("Linked to an account by an administrator"), nurse=nurse)
    audit.record(Area.ROLES, _("Linked {name} to a nurse").format(name=user))


@transaction.atomic
def unlink_nurse(*, user: User) -> None:
    """Pages, sessions and API tokens ask at each request whose account it is, so they follow."""
    lock_hospital()
    nurse = Nurse.objects.filter(user=user).first()
    if nurse is None:
        return
    Nurse.objects.filter(pk=nurse.pk).update(user=None)
    nurse.invitations.all().delete()
    Feed.objects.filter(user=user).delete()
    # What this account has read, the nurse herself may never have seen.
    Notice.objects.filter(nurse=nurse, message__to=user, seen_at=F("message__read_at")).update(
        seen_at=None
    )
    if user.is_administrator or user.headed_wards.exists():
        user.inbox.filter(path__regex=_NURSES_PAGES).delete()
    else:
        user.inbox.all().delete()
        _free_address(user, nurse.email.lower())
    audit.record(Area.ROLES, _("Unlinked from an account by an administrator"), nurse=nurse)
    audit.record(Area.ROLES, _("Unlinked {name} from a nurse").format(name=user))


def _free_address(user: User, email: str) -> None:
    """An address belongs to one account, and the nurse will need hers for the next."""
    EmailAddress.objects.filter(user=user, email=email).delete()
    User.objects.filter(pk=user.pk, email__iexact=email).update(email="")


@transaction.atomic
def unlink_sign_in(*, user: User, by: User) -> None:
    """Whoever came in by it may have a session, a token or a calendar address, so those go too."""
    if user == by and not user.has_usable_password():
        raise Refused(_("You would have no way to sign in. Set a password first."))
    for account in SocialAccount.objects.filter(user=user):
        admitting.note_former_address(user=user, email=vouching.stated(account.extra_data, "email"))
        account.delete()
        users.end_access(user=user)
        text = _("Unlinked {name} from the hospital’s sign-in")
        audit.record(Area.ROLES, text.format(name=user), by=by)


def sign_ins_of(user: User) -> list[str]:
    """Who the provider says she is, which no head nurse can edit."""
    stored = SocialAccount.objects.filter(user=user).values_list("uid", "extra_data")
    return [
        ", ".join(filter(None, (vouching.stated(data, claim) for claim in ("name", "email"))))
        or uid
        for uid, data in stored
    ]


def history(nurse: Nurse) -> QuerySet[AuditEntry]:
    """Who invited her, who changed her details and how she joined, newest first."""
    entries = AuditEntry.objects.filter(nurse=nurse, area__in=[Area.ROLES, Area.STAFF])
    return entries.select_related("by", "ward").order_by("-pk")


def _accepted_by_their_makers() -> QuerySet[Invitation]:
    """Release 0.1.0 allowed it."""
    return Invitation.objects.exclude(used_at=None).filter(nurse__user=F("created_by"))


def accepted_her_own(user: User) -> bool:
    return _accepted_by_their_makers().filter(created_by=user).exists()


@transaction.atomic
def confirm(*, user: User) -> None:
    """She accepted her own invitation, and really is that nurse."""
    if _accepted_by_their_makers().filter(created_by=user).delete()[0]:
        audit.record(Area.ROLES, _("Account confirmed by an administrator"), nurse=user.nurse)


def doubts() -> dict[User, str]:
    """Accounts that may not be the nurse whom they are linked to, and why."""
    found = {}
    invited = Invitation.objects.exclude(used_at=None).exclude(nurse=None).values("nurse")
    admitted = SocialAccount.objects.filter(user__nurse__isnull=False, user__headed_wards=None)
    for account in admitted.exclude(user__nurse__in=invited).select_related("user__nurse"):
        address, nurse = vouching.stated(account.extra_data, "email"), account.user.nurse
        if address and address.lower() != nurse.email.lower():
            text = _(
                "Signs in as {address}, which is not the address of {nurse} on the staff list."
            )
            found[account.user] = text.format(address=address, nurse=nurse)
    for invitation in _accepted_by_their_makers().select_related("nurse", "created_by"):
        text = _("Made the invitation for {nurse}, and accepted it.")
        found[invitation.created_by] = text.format(nurse=invitation.nurse)
    return found
