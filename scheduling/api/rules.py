from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.api.fields import Day, Filters, Id, IdFilter, Shape, optional, text
from scheduling.api.guards import ANYONE, HEAD
from scheduling.api.resource import READS, WRITES, Changing, Door, Removing, may
from scheduling.forms.rules import WEEK_OF, RuleForm
from scheduling.models import Skill, Strength, WardRule
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.wording import Wording
from scheduling.services.wards import rules


class BlankSerializer(Shape):
    name = serializers.CharField()
    type = serializers.CharField(
        help_text="Shifts and nurses are ids, a set is set:ID and a role role:ID. Monday is 0."
    )
    meaning = serializers.CharField(source="label")
    least = serializers.IntegerField()
    most = serializers.IntegerField()


class RuleKindSerializer(Shape):
    kind = serializers.CharField(source="key")
    title = serializers.CharField()
    sentence = serializers.CharField()
    blanks = BlankSerializer(
        source="parameters", many=True, help_text="The keys of a rule's `values`."
    )


class RuleKinds(Door):
    """The kinds of rule that a ward can state."""

    serializer_class, filter_backends, allowed = RuleKindSerializer, [], {"list": {ANYONE}}

    def list(self, request: Request) -> Response:
        return self.page_of([*KINDS.values()])


class RuleSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    kind = serializers.ChoiceField(list(KINDS))
    values = serializers.DictField(default=dict, help_text="See /rule-kinds/.")
    strength = serializers.ChoiceField(Strength.choices, default=Strength.MUST.value)
    skill = serializers.CharField(help_text="Only those who have it.", **limits.LABEL, **optional())
    group = text(help_text="Only this contract group.", **limits.LABEL)
    nurse = Id(source="nurse_id", help_text="Only this nurse.", **optional())
    who = serializers.ListField(
        child=serializers.CharField(max_length=60),
        default=list,
        help_text="These too: nurse:ID, skill:ID, grade:ID, members:ID (a group), group:NAME.",
        **limits.NURSES,
    )
    except_nurses = serializers.ListField(
        child=Id(), default=list, help_text="It does not bind these.", **limits.NURSES
    )
    clause = serializers.CharField(read_only=True, help_text="Of the law, if it is from a pack.")
    first_day = Day(**optional())
    last_day = Day(**optional())
    sentence = serializers.SerializerMethodField()

    def get_sentence(self, rule: WardRule) -> str:
        if "wording" not in self.context:
            self.context["wording"] = Wording(rule.ward)
        return str(self.context["wording"].sentence(rule))


class RuleFilters(Filters):
    kind = django_filters.CharFilter()
    strength = django_filters.ChoiceFilter(choices=Strength.choices)
    nurse = IdFilter()


class Rules(Changing, Removing):
    """The ward's rules. Each applies to everyone unless `skill`, `group` or `nurse` narrows it."""

    model, serializer_class, filterset_class = WardRule, RuleSerializer, RuleFilters
    allowed = may({HEAD}, *READS, *WRITES)

    def rows(self) -> QuerySet[WardRule]:
        return self.ward.rules.select_related("skill", "nurse")

    def save(self, row: WardRule | None, values: dict[str, Any]) -> WardRule:
        """Through the pages' form, which knows each kind's parameters and whom they may name."""
        rule = row or WardRule(ward=self.ward, kind=values["kind"])
        if rule.kind != values["kind"]:
            raise serializers.ValidationError({"kind": _("Add a new rule of that kind instead.")})
        typed: dict[str, list[Any]] = {
            name: [values[name]] for name in ("strength", "first_day", "last_day")
        }
        kept = (t for t, *dates in rule.excepted if not (any(dates) or t.startswith("nurse:")))
        typed["but"] = [*kept, *(f"nurse:{pk}" for pk in values["except_nurses"])]
        typed |= {"who": [_who(values)], "also": values["who"]}
        typed |= self._parameters(rule, values["values"])
        form = RuleForm(MultiValueDict(typed), rule=rule, is_new=row is None)
        if not form.is_valid():
            names = {"who": next((n for n in ("skill", "group") if values[n]), "nurse")}
            names |= {"also": "who", "but": "except_nurses"}
            names |= {name: "values.weeks" for name in form.fields if name.startswith(WEEK_OF)}
            raise serializers.ValidationError(
                {names.get(n, f"values.{n}"): list(map(str, e)) for n, e in form.errors.items()}
            )
        return rules.save_rule(rule=form.filled_rule())

    def _parameters(self, rule: WardRule, sent: dict[str, Any]) -> dict[str, list[str]]:
        parameters = {parameter.name: parameter for parameter in KINDS[rule.kind].parameters}
        if unknown := sent.keys() - parameters.keys():
            text = _("This kind has no such value. See /rule-kinds/.")
            raise serializers.ValidationError({f"values.{name}": text for name in sorted(unknown)})
        codes = {str(shift.pk): shift.code for shift in self.ward.shift_types.filter(retired=False)}
        typed: dict[str, list[str]] = {}
        for name, value in sent.items():
            if parameters[name].type == "weeks":
                typed |= self._weeks(value)
                continue
            is_many = isinstance(value, list) and parameters[name].type in _LISTS
            typed[name] = [str(item) for item in (value if is_many else [value])]
            if parameters[name].type == "sequence":
                typed[name] = [codes.get(step, step) for step in typed[name]]
        return typed

    def _weeks(self, sent: object) -> dict[str, list[str]]:
        staff = {str(pk) for pk in self.ward.contracts.values_list("nurse", flat=True)}
        if not (isinstance(sent, dict) and sent.keys() <= staff):
            text = _("Give an object of this ward's nurses' ids, each with her week.")
            raise serializers.ValidationError({"values.weeks": text})
        return {f"{WEEK_OF}{pk}": [str(week)] for pk, week in sent.items()}

    def remove(self, row: WardRule) -> None:
        rules.remove_rule(rule=row)


_LISTS = ("shifts", "weekdays", "nurses", "sequence")


def _who(values: dict[str, Any]) -> str:
    scopes = {"group": values["group"], "nurse": values["nurse_id"]}
    if name := values["skill"]:
        skill = Skill.objects.filter(name__iexact=name).first()
        scopes["skill"] = skill.pk if skill else name
    chosen = [f"{scope}:{key}" for scope, key in scopes.items() if key]
    if len(chosen) > 1:
        raise serializers.ValidationError(_("Give at most one of skill, group and nurse."))
    return "".join(chosen)
