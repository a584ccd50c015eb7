from collections import defaultdict
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.rules import RuleForm
from scheduling.models import Ward, WardRule
from scheduling.planning.rules import KINDS, TOPICS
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
    return render(request, "wards/rule_catalogue.html", {"topics": TOPICS})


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
    return form_page(request, form, save, title=kind.title, intro=outline, back=back, **words)


@head_nurse_required
def remove(request: Request, rule: WardRule) -> HttpResponse:
    return confirm_page(
        request,
        lambda: rules.remove_rule(rule=rule),
        then=reverse("rules", args=[rule.ward.slug]),
        title=_("Remove this rule?"),
        intro=Wording(rule.ward).sentence(rule),
    )
