"""What `demo` loads, whatever the date."""

from collections import Counter
from datetime import UTC, datetime
from io import StringIO

import pytest
import time_machine
from django.core.management import call_command

from scheduling.models import Hospital, Leave, Nurse, User, Ward, Wish
from scheduling.models.swaps import Swap
from scheduling.models.wishes import DAY_OFF
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.review.checks import check
from scheduling.planning.review.judging import review_of
from scheduling.sample import hospital, wards
from scheduling.services.rosters import publishing
from scheduling.services.swaps import lapsing, open_shifts


def assert_sound(ward, past_periods=2):
    *past, present, coming = ward.periods.all()
    assert [period.last_day < ward.today() for period in past] == [True] * past_periods
    assert present.first_day <= ward.today() <= present.last_day
    assert coming.is_collecting
    assert coming.wishes_due >= ward.today()
    assert check(compiled_for(coming)) == []
    for period in [*past, present]:
        review = review_of(publishing.current_version(period))
        assert [finding.sentence for finding in [*review.broken, *review.gaps]] == []


def assert_she_can_try_swaps():
    nurse, ward = Nurse.objects.get(user__username="nurse"), Ward.objects.get(slug="general")
    lapsing.sweep()
    waiting = [
        (swap.state, swap.giver == nurse, swap.taker == nurse) for swap in Swap.objects.live()
    ]
    assert sorted(waiting) == [
        ("agreed", False, False),
        ("asked", False, True),
        ("asked", True, False),
    ]
    assert Swap.objects.get(state="done").giver == nurse
    assert len(open_shifts.open_to(nurse, ward)) == 1


def test_the_sample_hospital_is_as_described(db, clock):
    call_command("demo", "--no-serve", stdout=StringIO())
    assert Hospital.objects.get().is_sample
    general, icu, large = (Ward.objects.get(slug=slug) for slug in ("general", "icu", "large"))
    assert general.contracts.count() == 24
    assert {"E", "L", "N"} <= {shift.code for shift in general.shift_types.all()}
    assert {(s.ends.hour - s.starts.hour) % 24 for s in icu.shift_types.all()} >= {12}
    assert icu.cover_needs.exclude(skill=None).exists()
    assert (large.contracts.count(), large.shift_types.count()) == (120, 8)
    assert len(large.periods.last().dates) == 42
    for ward in (general, icu, large):
        assert_sound(ward)
        coming = ward.periods.last()
        assert ward.contracts.filter(weekly_hours__lte=30).exists()
        assert len({rule.kind for rule in ward.rules.all()}) >= 10
        on_leave = Leave.objects.filter(nurse__contracts__ward=ward, kind__code="AL")
        assert on_leave.filter(first_day__in=coming.dates).exists()
        asked = Wish.objects.filter(contract__ward=ward, day__in=coming.dates)
        days_off = Counter(wish.day for wish in asked if wish.ranking.get(DAY_OFF) == 1)
        assert max(days_off.values()) > ward.contracts.count() / 3

    assert_she_can_try_swaps()
    users = {user.username: user for user in User.objects.all()}
    assert users["nurse"].nurse.contracts.get().ward == general
    assert set(users["head"].headed_wards.all()) == set(Ward.objects.all())
    teams, theatres = (Ward.objects.get(slug=slug) for slug in ("teams", "theatres"))
    firm = Wish.objects.filter(firm=True, day__in=teams.periods.last().dates)
    assert (teams.contracts.count(), teams.rules.count() <= 15) == (90, True)
    assert 380 < firm.count() < 420
    for ward in (teams, theatres):
        assert_sound(ward, past_periods=0)
        assert ward.cover_needs.exclude(role=None).exists()
    assert [name for name, user in users.items() if user.is_administrator] == ["admin"]


@pytest.mark.parametrize(
    "now",
    [
        "2027-03-28 01:30",  # London's clocks have just gone forward
        "2027-10-03 23:30",  # already Monday in London; the clocks go back in the open period
        pytest.param("2027-10-31 01:30", marks=pytest.mark.thorough),  # clocks just back
        pytest.param("2027-12-31 23:59", marks=pytest.mark.thorough),
        pytest.param("2028-02-29 12:00", marks=pytest.mark.thorough),
    ],
)
def test_its_rosters_keep_every_rule_whatever_the_date(db, now):
    samples = [wards.GENERAL, wards.ICU, hospital.THEATRES]
    with time_machine.travel(datetime.fromisoformat(now).replace(tzinfo=UTC), tick=False):
        hospital.load(password="not used", samples=samples)
        for ward, sample in zip(Ward.objects.order_by("pk"), samples, strict=True):
            assert_sound(ward, sample.published - 1)
        assert_she_can_try_swaps()
