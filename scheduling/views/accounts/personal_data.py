"""Downloading what is held about a person, and anonymising one who has left."""

from typing import Any, NamedTuple

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from scheduling.access import Request, administrator_required, signed_in
from scheduling.files import personal_data
from scheduling.forms.accounts import AnonymiseForm, SearchForm
from scheduling.models import Contract, Nurse, User
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.accounts import anonymising
from scheduling.views.form_pages import done, form_page, posted


class Person(NamedTuple):
    nurse: Nurse | None
    user: User | None

    @property
    def name(self) -> str:
        return str(self.nurse or self.user)

    @property
    def address(self) -> tuple[str, int]:
        row = self.nurse or self.user
        return ("nurse" if self.nurse else "account"), row.pk if row else 0

    @property
    def has_left(self) -> bool:
        return not anonymising.why_not(nurse=self.nurse, user=self.user)


def _of_account(user: User) -> Person:
    return Person(Nurse.objects.filter(user=user).first(), user)


def _person(table: str, pk: int) -> Person:
    if table == "account":
        return _of_account(get_object_or_404(User, pk=pk))
    if table != "nurse":
        raise Http404
    nurse = get_object_or_404(Nurse, pk=pk)
    return Person(nurse, nurse.user)


@administrator_required
def listing(request: Request) -> HttpResponse:
    """Those who have left, until a name is searched for."""
    form = SearchForm(request.GET)
    nurses = Nurse.objects.filter(is_anonymised=False).select_related("user")
    users = User.objects.filter(is_anonymised=False, nurse=None).order_by("name")
    if words := form.is_valid() and form.cleaned_data["words"]:
        nurses = nurses.filter(Q(name__icontains=words) | Q(staff_number=words))
        users = users.filter(Q(name__icontains=words) | Q(username__iexact=words))
    else:
        nurses = nurses.exclude(
            pk__in=Contract.objects.between(timezone.now().date()).values("nurse")
        )
        users = users.filter(is_active=False)
    nurses = nurses.prefetch_related("contracts__ward", "user__headed_wards")
    people = [Person(nurse, nurse.user) for nurse in nurses] + [Person(None, u) for u in users]
    page = Paginator(people, 50).get_page(request.GET.get("page"))
    context = {"form": form, "page": page, "is_search": bool(words)}
    return render(request, "accounts/personal_data.html", context)


def _download(person: Person) -> HttpResponse:
    text = personal_data.as_json(nurse=person.nurse, user=person.user)
    audit.record(Area.EXPORTS, _("Exported the personal data of {name}").format(name=person.name))
    disposition = content_disposition_header(True, "wardroster-personal-data.json")
    return HttpResponse(text, "application/json", headers={"Content-Disposition": disposition})


@signed_in
@never_cache
def mine(request: Request) -> HttpResponse:
    return _download(_of_account(request.user))


@administrator_required
@never_cache
def download(request: Request, table: str, pk: int) -> HttpResponse:
    return _download(_person(table, pk))


@administrator_required
def anonymise(request: Request, table: str, pk: int) -> HttpResponse:
    person = _person(table, pk)
    if refusal := anonymising.why_not(nurse=person.nurse, user=person.user):
        raise Refused(refusal)

    def save(_typed: dict[str, Any]) -> HttpResponse:
        anonymising.anonymise(nurse=person.nurse, user=person.user)
        return done(request, _("Anonymised. Billing totals are unchanged."), "personal-data")

    return form_page(
        request,
        AnonymiseForm(posted(request)),
        save,
        title=_("Anonymise {name}?").format(name=person.name),
        intro=_(
            "The name, staff number, email, account, messages and notes go for good. Shifts, leave "
            "and pay stay under a number, so no total changes. Earlier backups still hold the name."
        ),
        button=_("Anonymise"),
        is_destructive=True,
        back=reverse("personal-data"),
    )
