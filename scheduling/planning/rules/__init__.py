"""The catalogue of ward rules. To add one, write a `@kind` in the module of its topic.

Cover, wishes and the pull towards contract hours are not ward rules: `problem` builds those.
"""

from django.utils.translation import gettext_lazy as _

from scheduling.planning.rules import (
    hours,
    long_limits,
    patterns,
    people,
    repaid,
    rest,
    runs,
    shares,
    single_days,
    weekends,
)
from scheduling.planning.rules.kind import Kind

# Rules are built in this order. Shares come last because they ask what the others leave possible.
TOPICS = [
    (
        title,
        [
            v
            for v in vars(module).values()
            if isinstance(v, Kind) and v.build.__module__ == module.__name__
        ],
    )
    for title, module in [
        (_("Hours"), hours),
        (_("Longer limits"), long_limits),
        (_("One day’s work"), single_days),
        (_("Rest"), rest),
        (_("Rest that is owed"), repaid),
        (_("Runs"), runs),
        (_("Weekends"), weekends),
        (_("People"), people),
        (_("Patterns"), patterns),
        (_("Fair shares"), shares),
    ]
]
KINDS = {kind.key: kind for _title, kinds in TOPICS for kind in kinds}
