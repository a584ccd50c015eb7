from django.urls import reverse

from scheduling.services import importing
from scheduling.services.importing import uploads

ACCESS = [
    (
        {"head"},
        """import import-preview finish-import cancel-import forget-answer import-template
        export export-roster""",
    ),
]


def furnish(world, named):
    """An answer that is remembered, and a file with a question and a problem in it."""
    asked = {"ward": world.ward, "kind": "staff", "by": world.head}
    heading = named("Pay")
    listed = f"name\t{heading}\nAnn\t37.5\n".encode()
    [key] = importing.preview(content=listed, answers={}, **asked).report.questions
    importing.apply(content=listed, answers={key: "weekly hours"}, **asked)
    content = f"name\temail\t{named('Room')}\nAnn\t{named('mail')}\t{named('7')}\n".encode()
    world.upload = uploads.start(name=named("File"), content=content, **asked)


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
