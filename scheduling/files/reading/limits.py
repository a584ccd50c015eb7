"""How large a file may be. Two years of rosters for 1,200 nurses fit."""

from django.utils.translation import gettext as _

from scheduling.refusals import Refused

MEGABYTE = 2**20
MOST_BYTES = 20 * MEGABYTE
MOST_PASTED_BYTES = 5 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_ROWS = 600_000
MOST_COLUMNS = 2_000
MOST_CELLS = 4_000_000
MOST_STAFF_ROWS = 10_000


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        text = _("The file is over {limit} MB. Split it, or save it without pictures.")
        raise Refused(text.format(limit=MOST_BYTES // MEGABYTE))


def check_unpacked_size(size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        text = _("The file unpacks to over {limit} MB. Copy the table into a new file.")
        raise Refused(text.format(limit=MOST_UNPACKED_BYTES // MEGABYTE))


def check_shape(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS or rows * columns > MOST_CELLS:
        raise too_many_cells()


def check_staff_rows(rows: int) -> None:
    if rows > MOST_STAFF_ROWS:
        text = _("The staff list has over {rows:,} rows. Keep only this ward’s nurses in it.")
        raise Refused(text.format(rows=MOST_STAFF_ROWS))


def too_many_cells() -> Refused:
    text = _(
        "The file has over {rows:,} rows, {columns:,} columns or {cells:,} cells. "
        "Split it, or delete any stray cells far from the table."
    )
    return Refused(text.format(rows=MOST_ROWS, columns=MOST_COLUMNS, cells=MOST_CELLS))
