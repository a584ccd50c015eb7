"""A ward's rules."""

from datetime import date

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Nurse, ShiftType, Ward, WardRule
from scheduling.models.audit import Area
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.wording import Wording
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.timeline.working_days import DAY_KINDS, dated_day_rules, day_rules_by_ward


def save_rule(*, rule: WardRule) -> WardRule:
    if rule.first_day and rule.last_day and rule.last_day < rule.first_day:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if rule.values.get("least", 0) > rule.values.get("most", 0):
        raise Refused(_("“At most” cannot be lower than “At least”."), field="most")
    with changing(rule.ward):
        old = WardRule.objects.filter(pk=rule.pk or 0).first()
        if rule.kind in DAY_KINDS:
            _keep_former_days(rule.ward)
        rule.save()
        was, now = old and _said(old), _said(rule)
        if was != now:
            text = _("Changed the rule {was} to {now}") if old else _("Added the rule {now}")
            audit.record(Area.RULES, text.format(was=was, now=now), ward=rule.ward)
    return rule


def remove_rule(*, rule: WardRule) -> None:
    with changing(rule.ward):
        audit.record(
            Area.RULES, _("Removed the rule {rule}").format(rule=_said(rule)), ward=rule.ward
        )
        if rule.kind in DAY_KINDS:
            _keep_former_days(rule.ward)
        rule.delete()


def _keep_former_days(ward: Ward) -> None:
    """So that the hours that were due in published days gone by stay as they were."""
    today = ward.today()
    if latest := ward.periods.filter(state="published", first_day__lt=today).last():
        until = min(latest.last_day, today - DAY)
        stored = dated_day_rules(
            Ward.objects.get(pk=ward.pk), day_rules_by_ward([ward.pk])[ward.pk]
        )
        ward.former_day_rules = [
            [str(last), rules] for _first, last, rules in stored.stretches(date.min, until)
        ]
        ward.save(update_fields=["former_day_rules"])


def _said(rule: WardRule) -> str:
    return f"“{Wording(rule.ward).sentence(rule)}” [{rule.get_strength_display()}]"


def refuse_if_named(ward: Ward, thing: Nurse | ShiftType, *, parameters: tuple[str, ...]) -> None:
    """Stops the removal of something that a rule's parameters of these types point to."""
    for rule in ward.rules.all():
        values = (rule.values[b.name] for b in KINDS[rule.kind].parameters if b.type in parameters)
        if any(thing.pk in (value if isinstance(value, list) else [value]) for value in values):
            text = _("A rule names {thing}: “{rule}”. Change or remove that rule first.")
            raise Refused(text.format(thing=thing, rule=Wording(ward).sentence(rule)))
