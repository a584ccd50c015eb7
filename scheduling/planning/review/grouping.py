"""Findings by rule and by nurse, the worst first."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.planning.review.conflicts import name_source
from scheduling.planning.review.findings import Finding, Level
from scheduling.words import all_of

Severity = tuple[int, int, int]


class Heap(NamedTuple):
    title: str
    findings: list[Finding]
    heaps: list["Heap"]  # the same, cut the other way


def severity(findings: Iterable[Finding]) -> Severity:
    """Broken musts, then nurses missing, then points."""
    broken = missing = points = 0
    for finding in findings:
        broken += finding.level == Level.BROKEN
        missing += finding.violation.units * (finding.level == Level.GAP)
        points += finding.violation.points
    return broken, missing, points


def _rule(finding: Finding) -> str:
    need = finding.compiled.needs.get(finding.source)
    return need.source if need else finding.source


def _rule_title(finding: Finding) -> str:
    if not finding.source:
        return _("Shifts on days when she is away")
    return name_source(finding.compiled, finding.source)


def _nurse_title(finding: Finding) -> str:
    return all_of(map(finding.compiled.inputs.name, finding.nurses)) or _("The ward")


_BY_RULE = _rule, _rule_title
_BY_NURSE = (lambda finding: finding.nurses), _nurse_title
_Way = tuple[Callable[[Finding], object], Callable[[Finding], str]]


def _heaps(findings: Iterable[Finding], way: _Way, then: _Way | None = None) -> list[Heap]:
    alike = defaultdict(list)
    for finding in sorted(findings, key=lambda finding: severity([finding]), reverse=True):
        alike[way[0](finding)].append(finding)
    return [
        Heap(way[1](same[0]), same, _heaps(same, then) if then else [])
        for same in sorted(alike.values(), key=severity, reverse=True)
    ]


def by_rule(findings: Iterable[Finding], *, then_by_nurse: bool = False) -> list[Heap]:
    return _heaps(findings, _BY_RULE, _BY_NURSE if then_by_nurse else None)


def by_nurse(findings: Iterable[Finding]) -> list[Heap]:
    return _heaps(findings, _BY_NURSE, _BY_RULE)
