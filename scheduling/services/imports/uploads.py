"""A file waits in the database while its questions are answered and its preview is read."""

from collections.abc import Mapping
from datetime import timedelta

from django.utils import timezone

from scheduling.files.reading.report import Report
from scheduling.files.reading.source import open_for
from scheduling.models import User, Ward
from scheduling.models.imports import Upload
from scheduling.services.imports import applying
from scheduling.services.imports.applying import Preview

KEPT = timedelta(days=1)
_MOST_WAITING = 5  # for each user


def start(*, ward: Ward, kind: str, name: str, content: bytes, by: User) -> Upload:
    """Refuses at once a file that cannot be opened at all."""
    open_for(ward, content, Report())
    older = Upload.objects.filter(by=by).order_by("-pk").values_list("pk", flat=True)
    Upload.objects.filter(pk__in=list(older[_MOST_WAITING - 1 :])).delete()
    return Upload.objects.create(ward=ward, kind=kind, name=name[:120], content=content, by=by)


def preview(upload: Upload) -> Preview:
    return applying.preview(
        ward=upload.ward,
        kind=upload.kind,
        content=bytes(upload.content),
        by=upload.by,
        answers=upload.answers,
    )


def answer(*, upload: Upload, answers: Mapping[str, str]) -> None:
    upload.answers |= answers
    Upload.objects.filter(pk=upload.pk).update(answers=upload.answers)


def finish(*, upload: Upload, digest: str) -> Preview:
    found = applying.apply(
        ward=upload.ward,
        kind=upload.kind,
        content=bytes(upload.content),
        by=upload.by,
        answers=upload.answers,
        digest=digest,
    )
    if found.report.is_clear:
        cancel(upload=upload)
    return found


def cancel(*, upload: Upload) -> None:
    Upload.objects.filter(pk=upload.pk).delete()


def remove_old() -> None:
    Upload.objects.filter(at__lt=timezone.now() - KEPT).delete()
