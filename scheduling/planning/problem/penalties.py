"""Penalty weights, in score points. Users choose must or should and never see these."""

from scheduling.models import Strength
from solvers import HARD, Price

PER_BREACH: dict[str, Price] = {
    Strength.MUST: HARD,
    Strength.HIGH: 5000,
    Strength.NORMAL: 1200,
    Strength.LOW: 300,
}
# Four hours over a limit cost about as much as one breach of any other rule.
PER_MINUTE: dict[str, Price] = {
    Strength.MUST: HARD,
    Strength.HIGH: 20,
    Strength.NORMAL: 5,
    Strength.LOW: 1,
}

# Below a shift's worth of minutes, so that nobody works extra just to reach the preferred number.
UNDER_PREFERRED = 400
# A preferred number is never a gap, so as a must it comes just below a firm wish.
UNDER_PREFERRED_BY_STRENGTH = PER_BREACH | {"": UNDER_PREFERRED, Strength.MUST: 40_000}
OVER_PREFERRED = 60
SPARE_ROLE = 200
DOUBLE_SHIFT = 600  # more than the minutes it brings her, so that it is worked only for cover
UNEVEN_WORK = 120  # for the last shift of her target, when there is not work enough for all
UNNEEDED_SHIFT = 1500
MINUTE_FROM_TARGET = 1

# Every nurse has the same points to spend in four weeks, so asking for more weakens each wish.
ASKED_DAYS_BUDGET = 6000
FULL_STRENGTH_WISHES = 3
USUAL_RANKING_BUDGET = 4000
# On top of a starred wish's part of the budget. It is more than any wish can have without a star.
STAR = 3000
BLOCKING_PAIR = 300
# Fifty high shoulds: more than moving one cell, and whoever then covers it, can bend.
FIRM_WISH = 250_000

# Once a ward has put its aims in order, each is weighed three times the next.
BY_PLACE = 27, 9, 3, 1
AS_A_RULE = {"cover": 3, "wishes": 1, "patterns": 1, "shares": 3}  # first brings them to one scale
HOURS_AMONG_AIMS = 6  # closeness to contract stays between the second and the third

# Above anything that one cell can gain, so that a repair changes as few shifts as it can.
CHANGED_SHIFT = 40_000
