from django.urls import reverse

from scheduling.files.tables import Table, as_csv
from scheduling.services.imports import uploads

ACCESS = [
    (
        {"head"},
        """import import-preview finish-import cancel-import forget-answer import-template
        export export-roster""",
    ),
]


def furnish(world, named):
    """An answer that is remembered, and a file with a problem in it."""
    ward = world.ward
    ward.import_answers.create(key="code:x", subject=named("X"), value="E", meaning=named("E"))
    table = Table("", ["name", "email", named("Room")], [["Ann", named("mail"), named("7")]])
    world.upload = uploads.start(
        ward=ward, kind="staff", name=named("File"), content=as_csv(table), by=world.head
    )


def url(world, name):
    slug = world.ward.slug
    arguments = {
        "import-preview": lambda: [slug, world.upload.pk],
        "finish-import": lambda: [slug, world.upload.pk],
        "cancel-import": lambda: [slug, world.upload.pk],
        "forget-answer": lambda: [slug, world.ward.import_answers.get().pk],
        "import-template": lambda: [slug, "roster", "csv"],
        "export": lambda: [slug, "staff", "csv"],
        "export-roster": lambda: [world.version.pk, "csv"],
    }
    return reverse(name, args=arguments[name]()) if name in arguments else None
