from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Nurse, Roster
from scheduling.models.audit import AuditEntry
from scheduling.models.imports import Upload
from scheduling.services.operations import tidying
from tests import cast
from tests.spreadsheets import DAYS, chart, load, preview, sample, text
from tests.views.browsing import Visitor


def upload(visitor, ward, kind, name):
    page = visitor.open("import", ward.slug, query=f"?kind={kind}")
    return page.press("Preview", file=SimpleUploadedFile(name, sample(name)))


def answer(page, value, button="Continue"):
    [name] = [name for name in page.values(button) if name.startswith("q")]
    return page.press(button, **{name: value})


def test_a_file_is_previewed_then_imported_and_not_kept(ward, as_head):
    page = as_head.open("staff", ward.slug).click("Import")
    page = page.press("Preview", file=SimpleUploadedFile("ours.csv", sample("staff.csv")))
    assert "4 to add 0 to change" in page.text
    assert "Anne O'Neill (0113) 22.5 hours a week · Band 6 · IV, Senior" in page.text
    assert not Nurse.objects.exists()

    assert "Imported: 4 added" in page.press("Import").text
    assert "has been imported" in page.press("Import").text
    assert (Nurse.objects.count(), Upload.objects.count()) == (4, 0)
    assert "would change nothing" in upload(as_head, ward, "staff", "staff.csv").text


def test_an_answer_can_be_changed_is_remembered_and_can_be_forgotten(ward, as_head):
    load(ward, "staff", sample("staff.csv"))
    page = upload(as_head, ward, "roster", "roster-unknown-code.csv")
    assert "What is “LD”? Row 2, column C (C2)" in page.text
    assert "One question first" in answer(page, "nonsense").text
    answer(answer(page, "N"), "L", "Read it again").press("Import")
    assert cast.rows_of(Roster.objects.get())["Zoë Müller"].startswith("EL")

    page = upload(as_head, ward, "roster", "roster-unknown-code.csv")
    assert "What is “LD”? Late (L)" in page.text
    page.press("Cancel").press("Forget")
    assert "One question first" in upload(as_head, ward, "roster", "roster-unknown-code.csv").text


def test_a_paste_is_read_and_kept_when_it_is_refused(ward, as_head):
    page = as_head.open("import", ward.slug)
    page.values("Preview")["pasted"] = [""]
    assert "Choose a file, or paste" in page.press("Preview").errors
    refused = page.press("Preview", pasted='name\thours\n"Ann\t30')
    assert "never closed" in refused.errors
    assert '"Ann 30' in refused.text
    assert "1 to add" in page.press("Preview", pasted="id\tname\thours\r\n1\tAnn\t30\r\n").text


def test_problems_leave_no_way_to_import(ward, as_head):
    page = upload(as_head, ward, "staff", "staff-duplicate-number.csv")
    assert "0107 is in both row 3 and row 5" in page.errors
    assert not [form for form in page.forms if "finish" in form.get("action", "")]
    Visitor(cast.head_of(ward), csrf=False).client.post(page.url + "finish/")
    assert not Nurse.objects.exists()


def test_a_preview_that_is_out_of_date_is_shown_again(ward, as_head):
    page = upload(as_head, ward, "staff", "staff.csv")
    cast.nurse(ward, "Zoë Müller", staff_number="0042", hours="10")
    page = page.press("Import")
    assert "the ward changed meanwhile" in page.text
    assert "Contract hours a week: 10 → 37.5" in page.text
    assert Nurse.objects.count() == 1


def test_a_waiting_file_is_its_senders_and_goes_after_a_day(ward, as_head, clock):
    page = upload(as_head, ward, "staff", "staff.csv")
    ward.heads.add(deputy := cast.account("deputy"))
    assert "Zoë" not in Visitor(deputy).go(page.url).text
    tidying.tidy()
    assert Upload.objects.exists()
    clock.shift(timedelta(hours=25))
    tidying.tidy()
    assert not Upload.objects.exists()


def test_exports_are_offered_as_downloads_and_audited(ward, as_head):
    cast.nurse(ward, "Ann")
    version = cast.published(cast.period(ward), Ann="EL")
    page = as_head.go(version.get_absolute_url())
    [link] = [link for link in page.links if link["label"] == "CSV"]
    response = as_head.client.get(link["href"])
    assert response["Content-Disposition"] == 'attachment; filename="ward-7-roster-2027-02-01.csv"'
    assert response.content.decode().splitlines()[1] == "0001,Ann,E,L,,,,,"
    assert as_head.client.get("/wards/ward-7/export/staff.xlsx").content.startswith(b"PK")
    assert as_head.client.get("/wards/ward-7/export/staff.pdf").status_code == 404
    assert AuditEntry.objects.filter(area="exports", by=cast.head_of(ward)).count() == 2


def test_a_preview_takes_as_many_queries_for_many_nurses_as_for_few(ward):
    def queries(names):
        for name in names:
            cast.nurse(ward, name, skills=[name], grade=name)
        files = {
            "staff": text([["name", "hours"], *([name, 30] for name in names)]),
            "roster": text(chart(["", *DAYS], body=dict.fromkeys(names, "EAAL"))),
            "leave": text(chart(["", *DAYS], body=dict.fromkeys(names, "EAAL"))),
            "wishes": text(chart(["", *DAYS], body=dict.fromkeys(names, "E.L"))),
        }
        with CaptureQueriesContext(connection) as captured:
            assert all(preview(ward, kind, file).plan.changes for kind, file in files.items())
        return len(captured)

    assert queries(["Ann"]) == queries(["Bea", "Cat", "Dee", "Eve"])
