"""Choose a file, answer its questions, read the preview, import."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.forms.imports import QuestionsForm, UploadForm
from scheduling.models import Ward
from scheduling.models.imports import Kind, Upload
from scheduling.refusals import Refused
from scheduling.services.imports import answers, uploads
from scheduling.views.form_pages import done, form_page, posted

_QUESTIONS_AT_ONCE = 40
_LINES_SHOWN = 2000
_THEN = {Kind.STAFF: "staff", Kind.LEAVE: "leave"}


@head_nurse_required
def choose_file(request: Request, ward: Ward) -> HttpResponse:
    def start(typed: dict[str, Any]) -> HttpResponse:
        chosen = {name: typed[name] for name in ("kind", "name", "content")}
        upload = uploads.start(ward=ward, by=request.user, **chosen)
        return redirect("import-preview", ward.slug, upload.pk)

    initial = {"kind": request.GET.get("kind", Kind.STAFF)}
    return form_page(
        request,
        UploadForm(posted(request), request.FILES or None, initial=initial),
        start,
        page="imports/choose_file.html",
        kinds=Kind,
        remembered=ward.import_answers.select_related("nurse"),
    )


def _own(request: Request, ward: Ward, upload_id: int) -> Upload | None:
    return ward.uploads.filter(pk=upload_id, by=request.user).select_related("by").first()


def _gone(request: Request, ward: Ward) -> HttpResponse:
    text = _("That file has been imported, cancelled, or left for over a day. Choose it again.")
    messages.error(request, text)
    return redirect("import", ward.slug)


@head_nurse_required
def preview(request: Request, ward: Ward, upload_id: int) -> HttpResponse:
    if not (upload := _own(request, ward, upload_id)):
        return _gone(request, ward)
    found = uploads.preview(upload)
    report = found.report
    if request.method == "POST":
        form = QuestionsForm(request.POST, questions=report.questions.values())
        uploads.answer(upload=upload, answers=form.answers())
        return redirect(request.path)
    answered = [question for question in report.questions.values() if question.answer]
    context = {
        "upload": upload,
        "report": report,
        "plan": found.plan,
        "digest": found.digest,
        "open": QuestionsForm(questions=report.unanswered[:_QUESTIONS_AT_ONCE]),
        "answered": answered,
        "settled": QuestionsForm(questions=answered[: 10 * _QUESTIONS_AT_ONCE]),
        "most": _LINES_SHOWN,
    }
    return render(request, "imports/preview.html", context)


@head_nurse_required
@require_POST
def finish(request: Request, ward: Ward, upload_id: int) -> HttpResponse:
    if not (upload := _own(request, ward, upload_id)):
        return _gone(request, ward)
    try:
        found = uploads.finish(upload=upload, digest=request.POST.get("digest", ""))
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect("import-preview", ward.slug, upload.pk)
    if not (found.report.is_clear and found.plan):
        messages.error(request, _("Nothing was imported. See below for why."))
        return redirect("import-preview", ward.slug, upload.pk)
    text = _("Imported: {summary}.").format(summary=found.plan.summary)
    text = (
        " ".join([text, *found.plan.outcomes[-2:]]) if found.plan.changes else _("Nothing changed.")
    )
    return done(request, text, _THEN.get(Kind(upload.kind), "ward"), ward.slug)


@head_nurse_required
@require_POST
def cancel(request: Request, ward: Ward, upload_id: int) -> HttpResponse:
    response = redirect("import", ward.slug)
    if upload := _own(request, ward, upload_id):
        uploads.cancel(upload=upload)
        response["Location"] += f"?kind={upload.kind}"
    return response


@head_nurse_required
@require_POST
def forget(request: Request, ward: Ward, answer_id: int) -> HttpResponse:
    answers.forget(ward=ward, answer_id=answer_id)
    return done(request, _("Forgotten. The next file that needs it will ask."), "import", ward.slug)
