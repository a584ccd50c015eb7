"""Changes to a ward happen one at a time, and each one outdates what planning has kept."""

from collections.abc import Iterator
from contextlib import contextmanager
from uuid import uuid4

from django.db import transaction
from django.db.models import Q

from scheduling.models import Contract, Hospital, Ward


def lock_hospital() -> None:
    """Until the transaction ends, for a check that spans wards, such as that a name is free."""
    Hospital.objects.select_for_update().first()


@contextmanager
def changing(ward: Ward, *, with_nurses: list[int] | None = None) -> Iterator[None]:
    """Wrap any write that planning reads. `with_nurses` takes in their other wards too."""
    with transaction.atomic():
        wards = Ward.objects.filter(pk__in=_lock(ward, with_nurses) if with_nurses else [ward.pk])
        # Before as well as after: a problem compiled inside the transaction is then cached
        # under a version that nobody else sees, even if the transaction is rolled back.
        wards.update(stamp=uuid4())  # which also takes the lock on a single ward
        yield
        wards.update(stamp=uuid4())


def touch(ward: Ward) -> None:
    """`changing` for the rest of a transaction that reads no planning."""
    Ward.objects.filter(pk=ward.pk).update(stamp=uuid4())


def _lock(ward: Ward, nurses: list[int]) -> list[int]:
    """In one order, so that two changes cannot each wait for the other."""
    theirs = Contract.objects.filter(nurse__in=nurses).values("ward")
    wards = Ward.objects.filter(Q(pk=ward.pk) | Q(pk__in=theirs))
    return list(wards.select_for_update(no_key=True).order_by("pk").values_list("pk", flat=True))


@contextmanager
def holding(ward: Ward) -> Iterator[None]:
    """Takes its turn among the ward's changes, for a write that planning does not read."""
    with transaction.atomic():
        Ward.objects.select_for_update(no_key=True).only("pk").get(pk=ward.pk)
        yield
