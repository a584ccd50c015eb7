import pytest
from django.db import transaction

from scheduling.models import Assignment, Edit, Override, Record, Roster
from scheduling.models.frozen import Frozen
from scheduling.services.rosters import editing, publishing
from tests import cast
from tests.cast import FEBRUARY

pytestmark = pytest.mark.each_database


@pytest.fixture
def draft(ward, head):
    """With an edit and an override."""
    ann = cast.nurse(ward, "Ann").nurse_id
    cast.rule(ward, "never_shifts", shifts=["N"])
    draft, night = cast.draft(cast.period(ward)), cast.shift(ward, "N").pk
    editing.fill_gap(
        draft=draft, revision=0, cell=(ann, FEBRUARY), shift_id=night, by=head, reason="Short"
    )
    return draft


def assert_frozen(*writes):
    for write in writes:
        with pytest.raises(Frozen), transaction.atomic():
            write()


def test_a_version_is_not_changed_or_deleted_even_through_a_copy_loaded_as_a_draft(draft, head):
    publishing.publish(draft=Roster.objects.get(), by=head)
    assert_frozen(
        draft.save,
        draft.delete,
        lambda: Roster.objects.update(note="Other"),
        Roster.objects.all().delete,
        draft.period.delete,
    )


@pytest.mark.parametrize("model", [Assignment, Record, Edit, Override])
def test_nor_is_any_part_of_it(model, draft, head):
    publishing.publish(draft=draft, by=head)
    row = model.objects.get()
    assert_frozen(
        row.save,
        row.delete,
        model.objects.all().delete,
        lambda: model.objects.update(roster=draft),
        lambda: model.objects.bulk_update([row], ["roster"]),
        lambda: model.objects.bulk_create([model(roster=draft)]),
        lambda: model.objects.create(roster=draft),
    )


def test_a_period_goes_with_its_drafts(draft):
    draft.period.delete()
    assert not Assignment.objects.exists()
