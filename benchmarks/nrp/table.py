"""The outcomes as Markdown: a row for each instance, and a summary of each group of them."""

from collections.abc import Iterator, Sequence
from statistics import mean

from benchmarks.nrp.records import GROUPS, RECORDS, gap
from benchmarks.nrp.trial import Outcome

Outcomes = dict[str, dict[str, Outcome]]
"""instance -> entrant, such as "auto 60 s" -> outcome"""


def report(outcomes: Outcomes) -> str:
    entrants = list(next(iter(outcomes.values())))
    header = ["Instance", "Record"]
    for entrant in entrants:
        header += [entrant, "Gap", "Seconds", "MB"]
    rows = [
        [instance, RECORDS.get(instance), *(c for o in row.values() for c in _cells(instance, o))]
        for instance, row in outcomes.items()
    ]
    parts = [_markdown(header, rows), "\\* proved optimal"]
    if summaries := list(_summaries(outcomes, entrants)):
        header = ["Group", "Method", "Legal", "At the record", "Mean gap", "Worst gap", "Peak MB"]
        parts.append(_markdown(header, summaries))
    parts += [
        f"{instance}, {entrant}: {outcome.fault}"
        for instance, row in outcomes.items()
        for entrant, outcome in row.items()
        if outcome.fault
    ]
    return "\n\n".join(parts)


def _cells(instance: str, outcome: Outcome) -> list[object]:
    score = f"{outcome.score}{'*' if outcome.status == 'optimal' else ''}"
    if outcome.shortfall:
        score += f" ({outcome.shortfall} short)"
    if outcome.score is None:
        score = "failed" if outcome.fault else "none"
    share = _percent(gap(instance, outcome.score))
    return [score, share, f"{outcome.seconds:.1f}", outcome.peak_megabytes]


def _summaries(outcomes: Outcomes, entrants: list[str]) -> Iterator[list[object]]:
    """The gaps are over the instances on which a legal roster was found."""
    for group, members in GROUPS.items():
        present = [instance for instance in members if instance in outcomes]
        for entrant in entrants if present else ():
            runs = {instance: outcomes[instance][entrant] for instance in present}
            gaps = [g for name, run in runs.items() if (g := gap(name, run.score)) is not None]
            yield [
                group,
                entrant,
                f"{len(gaps)} of {len(present)}",
                sum(share <= 0 for share in gaps),
                _percent(mean(gaps) if gaps else None),
                _percent(max(gaps, default=None)),
                max(run.peak_megabytes or 0 for run in runs.values()),
            ]


def _percent(share: float | None) -> str | None:
    return None if share is None else f"{share:.2%}"


def _markdown(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    text = [["-" if cell is None else str(cell) for cell in row] for row in [header, *rows]]
    widths = [max(3, *map(len, column)) for column in zip(*text, strict=True)]
    text.insert(1, ["-" * width for width in widths])
    padded = ((cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in text)
    return "\n".join(f"| {' | '.join(row)} |" for row in padded)
