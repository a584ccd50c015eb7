"""Tables and their invariants, one module per subject.

Nothing here reads across subjects or changes another table: the services do that.
"""

from scheduling.models import (  # noqa: F401
    audit,
    billing,
    calendars,
    imports,
    messages,
    operations,
    rates,
    swaps,
    tokens,
    worked,
)
from scheduling.models.cover import CoverLevel, CoverNeed
from scheduling.models.edits import Edit, Note, Override
from scheduling.models.leave import Leave, LeaveKind
from scheduling.models.people import Hospital, Invitation, User
from scheduling.models.periods import Period
from scheduling.models.plans import DayPlan, Pair, Role, ShiftSet
from scheduling.models.rosters import Assignment, Record, Roster
from scheduling.models.rules import Strength, WardRule
from scheduling.models.runs import Run
from scheduling.models.staff import Contract, Grade, Nurse, Skill
from scheduling.models.staff_groups import Membership, StaffGroup
from scheduling.models.wards import Holiday, ShiftType, Ward
from scheduling.models.wishes import Reply, Wish

__all__ = [
    "Assignment",
    "Contract",
    "CoverLevel",
    "CoverNeed",
    "DayPlan",
    "Edit",
    "Grade",
    "Holiday",
    "Hospital",
    "Invitation",
    "Leave",
    "LeaveKind",
    "Membership",
    "Note",
    "Nurse",
    "Override",
    "Pair",
    "Period",
    "Record",
    "Reply",
    "Role",
    "Roster",
    "Run",
    "ShiftSet",
    "ShiftType",
    "Skill",
    "StaffGroup",
    "Strength",
    "User",
    "Ward",
    "WardRule",
    "Wish",
]
