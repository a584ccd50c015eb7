"""Importing leave adds days, and corrects a spell that starts on the same day. Nobody is told."""

from collections import defaultdict
from copy import copy
from datetime import date, timedelta
from functools import partial

from django.utils.translation import gettext as _

from scheduling.files import ward_tables
from scheduling.files.reading import leave as reading
from scheduling.files.reading.leave import Spell, spells_of
from scheduling.files.reading.report import Report
from scheduling.files.reading.source import Source
from scheduling.models import Leave, Period, User
from scheduling.refusals import Refused
from scheduling.services.imports.plans import ImportPlan, from_to
from scheduling.services.leave import entering
from scheduling.timeline import Post, Staff, Timeline, reach
from scheduling.words import long_range

_Saving = list[tuple[Leave, Leave | None]]  # each with what is stored of it


def plan(source: Source, _by: User | None) -> ImportPlan:
    spells = _in_order(reading.read(source), source.report)
    found = ImportPlan(ward_tables.leave_table(map(_as_leave, spells)))
    found.unchanged = add_spells(spells, found, source.report)
    _warn_of_shifts(spells, source.report)
    return found


def _as_leave(spell: Spell) -> Leave:
    nurse, (first, last) = spell.contract.nurse, spell[2:4]
    return Leave(nurse=nurse, kind=spell.kind, first_day=first, last_day=last)


def _describe(entry: Leave | Spell) -> str:
    one_day = entry.first_day == entry.last_day
    days = long_range(entry.first_day, entry.last_day)
    return f"{entry.kind}, {days.partition('– ')[2] if one_day else days}"


def _in_order(spells: list[Spell], report: Report) -> list[Spell]:
    """Without those that are wrong in themselves, or overlap another in the file."""
    kept: list[Spell] = []
    latest: dict[tuple[int, bool], Spell] = {}
    for spell in sorted(spells, key=lambda spell: (spell.contract.pk, spell.first_day)):
        try:
            entering.check_dates(spell.first_day, spell.last_day)
        except Refused as refusal:
            report.problem(spell.at, "{why}", why=refusal)
            continue
        last = latest.get(key := (spell.contract.pk, spell.kind.is_planned))  # sickness is apart
        if last and last[:4] == spell[:4]:
            report.skip(spell.at._replace(column=None), _("It is in the file twice."))
        elif last and spell.first_day <= last.last_day:
            text = _("This overlaps {nurse}’s leave in {where}. Correct one of them.")
            report.problem(
                spell.at, text, nurse=spell.contract, where=last.at._replace(column=None)
            )
        else:
            kept.append(spell)
            latest[key] = spell
    return kept


def add_spells(spells: list[Spell], found: ImportPlan, report: Report) -> int:
    """Returns how many are stored already."""
    stored = defaultdict(list)
    staff = Staff({spell.contract.nurse_id for spell in spells})
    for entry in Timeline(staff, date.min, date.max).leave.entries if spells else ():
        stored[entry.nurse_id].append(entry)
    saving: _Saving = []
    unchanged = 0
    for spell in spells:
        before = len(saving)
        hers = stored[spell.contract.nurse_id]
        met = [e for e in hers if e.first_day <= spell.last_day and e.last_day >= spell.first_day]
        same = [e for e in met if e.kind == spell.kind and e.starts is None]
        # Sickness falls in planned leave. A row that starts with that leave corrects it instead.
        if same or not (spell.is_whole and [e.first_day for e in met] == [spell.first_day]):
            met = [
                e
                for e in met
                if not entering.can_overlap(e, _as_leave(spell)) or not spell.is_whole
            ]
        post = staff.post(spell.contract)
        if reach.wards_apart(post.person, post.ward, spell.first_day, spell.last_day):
            text = _(
                "{nurse} is on another ward for some of those days. Take them out of this row."
            )
            report.problem(spell.at, text, nurse=spell.contract)
        elif (
            spell.is_whole
            and len(met) == 1
            and met[0].first_day == spell.first_day
            and _is_ours(met[0], post)
        ):
            _correct(met[0], spell, found, saving)
        else:
            _fill_in(met, spell, found, saving, report)
        unchanged += len(saving) == before
    found.steps.append(partial(_save, saving))
    return unchanged


def _is_ours(entry: Leave, post: Post) -> bool:
    """Whole days, none of which is another ward's."""
    is_apart = reach.wards_apart(post.person, post.ward, entry.first_day, entry.last_day)
    return entry.starts is None and not is_apart


def _correct(entry: Leave, spell: Spell, found: ImportPlan, saving: _Saving) -> None:
    if (entry.kind, entry.last_day) != (spell.kind, spell.last_day):
        found.change(spell.contract, from_to(_describe(entry), _describe(spell)))
        saving.append((entry, copy(entry)))
        entry.kind, entry.last_day = spell.kind, spell.last_day


def _fill_in(
    met: list[Leave], spell: Spell, found: ImportPlan, saving: _Saving, report: Report
) -> None:
    if other := next((entry for entry in met if entry.kind != spell.kind), None):
        parameters = {"nurse": spell.contract, "leave": _describe(other)}
        if spell.is_whole:
            text = _("{nurse} already has {leave}. Change that under Leave, or change this row.")
            report.problem(spell.at, text, **parameters)
        else:
            report.warn(spell.at, _("{nurse} already has {leave}, which stays."), **parameters)
    days = set(_as_leave(spell).days_between(spell.first_day, spell.last_day))
    days -= {day for entry in met for day in entry.days_between(spell.first_day, spell.last_day)}
    for part in spells_of(spell.contract, dict.fromkeys(days, (spell.kind, spell.at))):
        found.add(spell.contract, _describe(part))
        saving.append((_as_leave(part), None))


def _warn_of_shifts(spells: list[Spell], report: Report) -> None:
    if not spells:
        return
    staff = Staff({spell.contract.nurse_id for spell in spells})
    timeline = Timeline(staff, min(s.first_day for s in spells), max(s.last_day for s in spells))
    working = {(pk, d.day) for pk, hers in timeline.duties.items() for d in hers if d.planned}
    for spell in spells:
        days = _as_leave(spell).days_between(spell.first_day, spell.last_day)
        if any((spell.contract.nurse_id, day) in working for day in days):
            text = _("{nurse} has published shifts then. They become gaps, for you to repair.")
            report.warn(spell.at._replace(column=None), text, nurse=spell.contract)


def _save(saving: _Saving) -> None:
    published = Period.objects.filter(state=Period.State.PUBLISHED)
    spans = set(published.values_list("first_day", "last_day"))
    for entry, stored in saving:
        eve = entry.first_day - timedelta(1)
        if stored or any(first <= entry.last_day and eve <= last for first, last in spans):
            entering.count_missed(entry, stored)
        if stored:
            entry.save()
    Leave.objects.bulk_create(entry for entry, stored in saving if not stored)
