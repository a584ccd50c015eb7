"""The catalogue of ward rules. To add one, write a `@kind` in the module of its topic.

Cover, wishes and the pull towards contract hours are not ward rules: `problem` builds those.
"""

from django.utils.translation import gettext_lazy as _

from scheduling.planning.rules import hours, people, rest, runs, shares, weekends
from scheduling.planning.rules.kind import Kind

# Rules are built in this order. Shares come last because they ask what the others leave possible.
TOPICS = [
    (title, [value for value in vars(module).values() if isinstance(value, Kind)])
    for title, module in [
        (_("Hours"), hours),
        (_("Rest"), rest),
        (_("Runs"), runs),
        (_("Weekends"), weekends),
        (_("People"), people),
        (_("Fair shares"), shares),
    ]
]
KINDS = {kind.key: kind for _title, kinds in TOPICS for kind in kinds}
