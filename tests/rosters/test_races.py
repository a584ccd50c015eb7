"""Two people at the same moment. SQLite lets one writer in at a time, so it cannot show these."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from scheduling.models import Leave, Nurse, Period, Roster, Run, User
from scheduling.refusals import Refused
from scheduling.services.accounts import invitations
from scheduling.services.accounts import users as accounts
from scheduling.services.rosters import drafts, editing, publishing, runs, solving
from tests import cast
from tests.cast import FEBRUARY

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


def race(first, second):
    """`second` starts on its own connection while `first` is done but not committed.

    Returns its result, or its refusal.
    """

    def on_another_connection():
        try:
            return second()
        except Refused as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic(), connection.cursor() as cursor:
            first()
            future = pool.submit(on_another_connection)
            while not future.done():
                cursor.execute(
                    "SELECT 1 FROM pg_locks"
                    " WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
                )
                if cursor.fetchone():
                    break
                time.sleep(0.005)
        return future.result()


def twice(act):
    return race(act, act)


def test_of_two_edits_from_the_same_page_the_second_is_told_of_the_first(period, ann, head):
    cast.draft(period, Ann="E")
    edit = {"revision": 0, "cells": [(ann.nurse_id, FEBRUARY)], "shift_id": None, "by": head}
    assert "to Off" in str(twice(lambda: editing.set_shift(draft=Roster.objects.get(), **edit)))


def test_of_two_drafts_published_at_once_the_second_must_look_again(period, head):
    one, other = (cast.draft(Period.objects.get(), Ann=row) for row in "EL")
    refusal = race(
        lambda: publishing.publish(draft=one, by=head, replacing=0),
        lambda: publishing.publish(draft=other, by=head, replacing=0),
    )
    assert "published Version 1 after" in str(refusal)


def test_leave_entered_during_publishing_stops_it(period, ann, head):
    draft = cast.draft(period, Ann="E")
    refusal = race(
        lambda: cast.leave(ann, FEBRUARY), lambda: publishing.publish(draft=draft, by=head)
    )
    assert "Ann has a shift on Mon 1 Feb" in str(refusal)


def test_two_wards_cannot_both_publish_a_shared_nurse_on_one_day(period, ann, head):
    other = cast.ward("Ward 8", head)
    cast.nurse(other, "Ann", staff_number=ann.nurse.staff_number)
    here, there = cast.draft(period, Ann="E"), cast.draft(cast.period(other), Ann="E")
    refusal = race(
        lambda: publishing.publish(draft=here, by=head),
        lambda: publishing.publish(draft=there, by=head),
    )
    assert "Ann has a shift on Mon 1 Feb" in str(refusal)


def test_a_form_sent_twice_at_once_adds_one_row(ward, ann):
    assert "overlap" in str(twice(lambda: cast.period(ward)))
    assert "already has leave" in str(twice(lambda: cast.leave(ann, FEBRUARY)))
    assert "has that staff number" in str(twice(lambda: cast.nurse(ward, "Bea", staff_number="9")))
    assert "is taken" in str(twice(lambda: cast.account("kim")))
    assert "already has that name" in str(twice(lambda: cast.ward("Ward 8", None)))
    assert (Period.objects.count(), Leave.objects.count(), Nurse.objects.count()) == (1, 1, 2)


def test_drafts_made_at_once_get_their_own_numbers(period, head):
    assert twice(lambda: drafts.start_empty(period=period, by=head)).number == 2


def test_generate_pressed_twice_makes_one_run_and_one_worker_claims_it(period, head, sent):
    run = twice(lambda: runs.generate(period=period, by=head, method="exact"))
    twice(lambda: solving.execute(run.pk))
    assert (sent, Run.objects.get().attempt, Roster.objects.count()) == ([run.pk], 1, 1)


def test_a_link_opened_twice_at_once_makes_one_account(ward, head):
    invitation, names = invitations.find(invitations.invite(by=head, head_of=ward)), ["kim", "lee"]
    account = {"name": "Kim", "email": "", "password": cast.PASSWORD}
    refusal = twice(
        lambda: invitations.join(invitation=invitation, username=names.pop(), **account)
    )
    assert "has been used" in str(refusal)
    assert ward.heads.count() == User.objects.count() == 2


def test_the_last_two_administrators_cannot_both_step_down(administrator):
    users = [administrator, cast.account("second", is_administrator=True)]
    roles = {"is_administrator": False, "wards": [], "is_active": True}
    assert "needs an" in str(twice(lambda: accounts.set_roles(user=users.pop(), **roles)))
