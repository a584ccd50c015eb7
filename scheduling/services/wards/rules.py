"""A ward's rules."""

from datetime import date

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Nurse, ShiftType, Ward, WardRule
from scheduling.models.audit import Area
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.repaid import MOST_REPAID_OVER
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
    if any(first and last and last < first for _token, first, last in rule.excepted):
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if rule.values.get("repaid", 0) > rule.values.get("hours", 0) + MOST_REPAID_OVER:
        text = _("Choose at most {hours} hours more than the usual rest.")
        raise Refused(text.format(hours=MOST_REPAID_OVER), field="repaid")
    if "weeks" in rule.values and "sequence" in rule.values:
        _check_rotation(len(rule.values["sequence"]), rule.values["weeks"])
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


def _check_rotation(days: int, weeks: dict[str, int]) -> None:
    if days % 7:
        raise Refused(_("Fill whole weeks of seven days."), field="sequence")
    if not weeks or max(weeks.values()) > days // 7:
        text = _("Give each nurse of the team her week, from 1 to {most}.")
        raise Refused(text.format(most=days // 7))


def add_exception(
    *, rule: WardRule, token: str, first_day: date | None = None, last_day: date | None = None
) -> None:
    """The rule does not bind these people between those dates, as with a personal opt-out."""
    with changing(rule.ward):
        rule.refresh_from_db(fields=["excepted"])
        new = [token, *(day and day.isoformat() for day in (first_day, last_day))]
        rule.excepted = [*(each for each in rule.excepted if each != new), new]
        save_rule(rule=rule)


def remove_exception(*, rule: WardRule, exception: list[str | None]) -> None:
    with changing(rule.ward):
        rule.refresh_from_db(fields=["excepted"])
        rule.excepted = [each for each in rule.excepted if each != exception]
        save_rule(rule=rule)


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
        is_listed = any(thing.pk in (v if isinstance(v, list) else [v]) for v in values)
        tokens = [*rule.who, *(each[0] for each in rule.excepted)]
        if is_listed or (isinstance(thing, Nurse) and f"nurse:{thing.pk}" in tokens):
            text = _("A rule names {thing}: “{rule}”. Change or remove that rule first.")
            raise Refused(text.format(thing=thing, rule=Wording(ward).sentence(rule)))
