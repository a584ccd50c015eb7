"""The best known penalty of each public instance, found with no time limit.

The instances and records are those of schedulingbenchmarks.org (Curtois and Qu, 2014). The figures
are as a public repository quotes them from that site. The list in wssuite/NurseScheduler agrees,
except that it is higher on 15 (3829), 23 (17428) and 24 (42463).
"""

from typing import Final

_PENALTIES: Final = (
    *(607, 828, 1001, 1716, 1143, 1950, 1056, 1300, 439, 4631, 3443, 4040),
    *(1348, 1278, 3828, 3225, 5746, 4459, 3149, 4769, 21133, 30241, 17285, 40439),
)

RECORDS: Final = {f"Instance{number}": best for number, best in enumerate(_PENALTIES, start=1)}

GROUPS: Final = {
    "Instances 1 to 19": tuple(RECORDS)[:19],
    "Instances 20 to 24": tuple(RECORDS)[19:],
}
"""Up to 12 weeks, and half a year or more. Each has its own summary."""


def gap(instance: str, score: int | None) -> float | None:
    """How far above the record, as a fraction of it."""
    if score is None or instance not in RECORDS:
        return None
    return score / RECORDS[instance] - 1
