"""What holds for a nurse on a date: her terms, duties, absences and hours.

It only reads, in a fixed number of queries, and its answers follow from the facts alone. Nothing
above it works them out from contracts, leave, assignments or attendance: tests/timeline holds that.
Prices are in `billing`, and rules in `planning`.
"""

from scheduling.timeline.absences import Absence
from scheduling.timeline.duties import Duty, Void
from scheduling.timeline.reading import Timeline
from scheduling.timeline.terms import Nurses, Person, Post, Staff, Terms

__all__ = ["Absence", "Duty", "Nurses", "Person", "Post", "Staff", "Terms", "Timeline", "Void"]
