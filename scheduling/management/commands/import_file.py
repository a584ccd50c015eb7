import shlex
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from scheduling.files import tables
from scheduling.files.reading import limits
from scheduling.files.reading.dates import DAY_FIRST, MONTH_FIRST
from scheduling.files.reading.report import SKIP, Question, Report, key_of
from scheduling.management.wards import ward_named
from scheduling.models.imports import Kind
from scheduling.refusals import Refused
from scheduling.services.imports import applying
from scheduling.services.imports.plans import ImportPlan

_OWN_OPTIONS = ("date-order", "sheet", "encoding")
_CHOICES_SHOWN = 10
_DOUBTS_SHOWN = 2000


class Command(BaseCommand):
    help = "Imports a ward's spreadsheet: all of it or, if anything is wrong or in doubt, nothing."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=Kind.values)
        parser.add_argument("file", help="CSV, TSV, XLSX, XLS or ODS; - for standard input.")
        parser.add_argument("--ward", required=True, metavar="SLUG")
        parser.add_argument("--dry-run", action="store_true", help="Preview, and save nothing.")
        parser.add_argument("--output", metavar="CSV", help="Write what was read, in a clean form.")
        parser.add_argument("--date-order", choices=[DAY_FIRST, MONTH_FIRST])
        parser.add_argument("--sheet", metavar="NAME", help="Or * for all that fit.")
        parser.add_argument("--encoding", metavar="NAME", help="One that a refusal has offered.")
        parser.add_argument(
            "--answer",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="Settles any other question. A refusal gives the key and the values.",
        )

    def handle(
        self, *, kind: str, file: str, dry_run: bool, output: str | None, **more: Any
    ) -> None:
        if output and Path(output).resolve() == Path(file).resolve():
            raise CommandError(f"--output would overwrite {file}. Give it another name.")
        asked: dict[str, Any] = {"ward": ward_named(more["ward"]), "kind": kind, "by": None}
        asked |= {"content": _content(file), "answers": _answers(more)}
        try:
            # Previewed first in either case, so that an output that cannot be written stops it.
            found = applying.preview(**asked) if dry_run or output else None
            if found and output:
                _write(output, _clear_plan(found))
            if not (found and dry_run):
                found = applying.apply(**asked)
        except Refused as refusal:
            raise CommandError(f"Nothing was imported. {refusal}") from None
        plan = _clear_plan(found)
        lines = [
            *(f"{'Add' if c.is_new else 'Change'} {c.subject}: {c.detail}" for c in plan.changes),
            *(f"Skipped. {note}" for note in found.report.skipped),
            *(f"Check. {note}" for note in found.report.warnings),
            *(f"Taken as: {q} {q.meaning}" for q in _worth_saying(found.report)),
            *plan.outcomes,
            f"{'Dry run, so nothing was saved' if dry_run else 'Imported'}: {plan.summary}.",
        ]
        encoding = getattr(self.stdout, "encoding", None) or "utf-8"
        self.stdout.write("\n".join(lines).encode(encoding, "replace").decode(encoding))


def _content(file: str) -> bytes:
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as opened:
            return opened.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.") from None


def _write(output: str, plan: ImportPlan) -> None:
    try:
        # Programs read this one, and the mark that Excel needs would be part of its first heading.
        Path(output).write_bytes(tables.as_csv(plan.table).decode("utf-8-sig").encode())
    except OSError as error:
        raise CommandError(f"Cannot write {output}: {error.strerror}.") from None


def _answers(options: dict[str, Any]) -> dict[str, str]:
    answers = {key: options[key.replace("-", "_")] for key in _OWN_OPTIONS}
    for pair in options["answer"]:
        key, equals, value = pair.partition("=")
        if not equals:
            raise CommandError(f"Write --answer as KEY=VALUE, not {pair!r}.")
        answers[key_of(key)] = value.strip()
    return {key: value for key, value in answers.items() if value}


def _clear_plan(found: applying.Preview) -> ImportPlan:
    report = found.report
    if report.is_clear and found.plan:
        return found.plan
    lines = [*map(str, report.problems), *map(_with_its_options, report.unanswered)]
    if len(lines) > _DOUBTS_SHOWN:
        lines[_DOUBTS_SHOWN:] = [f"These are the first {_DOUBTS_SHOWN} of {len(lines)}."]
    raise CommandError("\n".join(["Nothing was imported.", *lines]))


def _with_its_options(question: Question) -> str:
    lines = [f"{question} Answer with one of:"]
    for value, label in list(question.choices.items())[:_CHOICES_SHOWN]:
        if question.key in _OWN_OPTIONS:
            lines.append(f"    --{question.key} {shlex.quote(value)}  ({label})")
        else:
            lines.append(f"    --answer {shlex.quote(f'{question.key}={value}')}  ({label})")
    if len(question.choices) > _CHOICES_SHOWN:
        lines.append(f"    or likewise: {', '.join(list(question.choices)[_CHOICES_SHOWN:][:40])}")
    return "\n".join(lines)


def _worth_saying(report: Report) -> list[Question]:
    return [question for question in report.questions.values() if question.answer != SKIP]
