"""Exports of billing, each noted in the audit trail."""

import io
from datetime import date

from django.utils.translation import gettext as _

from scheduling.billing import ledger
from scheduling.billing.lines import EVERYTHING, Selection
from scheduling.files import billing
from scheduling.models import Ward
from scheduling.models.audit import Area
from scheduling.services import audit

FORMS = {"csv": billing.write_csv, "xlsx": billing.write_xlsx, "leave": billing.write_leave_csv}


def export(*, first: date, last: date, form: str, selection: Selection = EVERYTHING) -> bytes:
    """`form` is a key of FORMS. A missing rate refuses any but the file of leave."""
    file = io.BytesIO()
    FORMS[form](file, ledger.lines(first, last, selection, strict=form != "leave"))
    text = _("Exported billing from {first} to {last} ({form})")
    ward = Ward.objects.filter(pk=selection.ward).first() if selection.ward else None
    audit.record(Area.EXPORTS, text.format(first=first, last=last, form=form), ward=ward)
    return file.getvalue()
