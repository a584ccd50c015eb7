from collections import defaultdict
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.rules import ExceptionForm, RuleForm
from scheduling.models import Ward, WardRule
from scheduling.planning.rules import KINDS, TOPICS
from scheduling.planning.rules.packs import PACKS
from scheduling.planning.rules.wording import Wording
from scheduling.services.wards import rules
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    wording, stated = Wording(ward), list(ward.rules.select_related("skill", "nurse"))
    topics = [
        (
            title,
            [
                (rule, wording.sentence(rule))
                for kind in kinds
                for rule in stated
                if rule.kind == kind.key
            ],
        )
        for title, kinds in TOPICS
    ]
    return render(request, "wards/rules.html", {"topics": [topic for topic in topics if topic[1]]})


@head_nurse_required
def catalogue(request: Request, ward: Ward) -> HttpResponse:
    return render(request, "wards/rule_catalogue.html", {"topics": TOPICS, "packs": PACKS.values()})


@head_nurse_required
def add(request: Request, ward: Ward, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    return _page(request, WardRule(ward=ward, kind=kind))


@head_nurse_required
def change(request: Request, rule: WardRule) -> HttpResponse:
    return _page(request, rule, remove=reverse("remove-rule", args=[rule.pk]))


def _page(request: Request, rule: WardRule, **words: Any) -> HttpResponse:
    form, kind = RuleForm(posted(request), rule=rule, is_new=not rule.pk), KINDS[rule.kind]
    back = reverse("rules", args=[rule.ward.slug])

    def save(_typed: dict[str, Any]) -> HttpResponse:
        saved = rules.save_rule(rule=form.filled_rule())
        return done(
            request, _("Saved. {rule}.").format(rule=Wording(rule.ward).sentence(saved)), back
        )

    outline = str(kind.sentence).format_map(defaultdict(lambda: "…"))
    said = Wording(rule.ward, form.plans).exception
    words["exceptions"] = [
        (n, said(*each)) for n, each in enumerate(rule.excepted) if any(each[1:])
    ]
    words |= {"page": "wards/rule.html", "rule": rule, "title": kind.title, "intro": outline}
    return form_page(request, form, save, back=back, **words)


@head_nurse_required
def add_exception(request: Request, rule: WardRule) -> HttpResponse:
    back = reverse("rule", args=[rule.pk])

    def save(typed: dict[str, Any]) -> HttpResponse:
        rules.add_exception(rule=rule, **typed)
        return done(request, _("Saved."), back)

    form, intro = ExceptionForm(posted(request), ward=rule.ward), Wording(rule.ward).sentence(rule)
    return form_page(request, form, save, title=_("Add an opt-out"), intro=intro, back=back)


@head_nurse_required
def remove_exception(request: Request, rule: WardRule, place: int) -> HttpResponse:
    if place >= len(rule.excepted):
        raise Http404
    exception = rule.excepted[place]
    return confirm_page(
        request,
        lambda: rules.remove_exception(rule=rule, exception=exception),
        then=reverse("rule", args=[rule.pk]),
        title=_("Remove this exception?"),
        intro=Wording(rule.ward).exception(*exception),
    )


@head_nurse_required
def remove(request: Request, rule: WardRule) -> HttpResponse:
    return confirm_page(
        request,
        lambda: rules.remove_rule(rule=rule),
        then=reverse("rules", args=[rule.ward.slug]),
        title=_("Remove this rule?"),
        intro=Wording(rule.ward).sentence(rule),
    )
