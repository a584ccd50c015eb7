"""Prints every published shift, balance and billed line, through names that 0.1.0 offered.

`figures.json` is what that release printed for `ward.sqlite3.gz` and `ward.zip`.
"""

import hashlib
import json
from datetime import date

from scheduling.billing.dated import month_end
from scheduling.planning.balances import balances
from scheduling.planning.history import read_history

from scheduling.billing import ledger
from scheduling.models import Assignment, LeaveKind, Nurse, Ward
from scheduling.models.billing import ClosedMonth
from scheduling.services import billing_exports

everyone = list(Nurse.objects.order_by("pk").values_list("pk", flat=True))
shifts = Assignment.objects.filter(roster__is_current=True).order_by("day", "nurse", "starts_at")
closed = [(m.first_day, month_end(m.first_day)) for m in ClosedMonth.objects.all()]
figures = {
    "shifts": [f"{s.nurse_id} {s.shift_type_id} {s.starts_at} {s.paid_minutes}" for s in shifts],
    "hours": {ward.slug: read_history(ward).balance for ward in Ward.objects.all()},
    "leave": {
        kind.code: {
            pk: f"{hers.allowance} {hers.booked} {hers.waiting}"
            for pk, hers in balances(everyone, kind, 2026).items()
        }
        for kind in LeaveKind.objects.all()
    },
    "lines": [
        f"{line.day} {line.key} {line.grade} {line.minutes} {line.leave_minutes} {line.amount}"
        for line in ledger.lines(date.min, date.max)
    ],
    "closed": {
        f"{first} {form}": hashlib.sha256(
            billing_exports.export(first=first, last=last, form=form)
        ).hexdigest()
        for first, last in closed
        for form in ("csv", "leave")
    },
}
print(json.dumps(figures))
