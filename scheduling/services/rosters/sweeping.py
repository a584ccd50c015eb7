"""Both brokers can lose a message and any worker can die, so the rows are checked regularly."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Run
from scheduling.models.runs import ACTIVE
from scheduling.services.rosters import runs, solving

SILENCE = timedelta(seconds=30)
MOST_ATTEMPTS = 3
KEEP_PROBLEMS = timedelta(days=30)


@transaction.atomic
def sweep() -> None:
    now = timezone.now()
    silent = Run.objects.filter(state__in=ACTIVE, heartbeat__lt=now - SILENCE)
    for run in silent.defer("problem").select_for_update(no_key=True):
        if run.state == Run.State.RUNNING and run.attempt >= MOST_ATTEMPTS:
            run.state = Run.State.FAILED
            text = _("The worker stopped {times} times during this run. Tell your administrator.")
            run.message = text.format(times=run.attempt)
            if run.kind == Run.Kind.GENERATE and run.best:
                solving.keep_as_draft(run)
        else:
            run.state, run.heartbeat = Run.State.WAITING, now
            runs.nudge(run.pk)
        run.save(update_fields=["state", "heartbeat", "message"])
    # A problem is most of a run's size, and is kept only to look into a recent fault.
    old = Run.objects.exclude(state__in=ACTIVE).filter(heartbeat__lt=now - KEEP_PROBLEMS)
    old.filter(layout__isnull=False).update(problem="", layout=None, start=None, best=None)
