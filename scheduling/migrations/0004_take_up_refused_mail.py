from datetime import timedelta

from django.db import migrations, models
from django.utils import timezone

_GAVE_UP_AT = 12  # refusals
_STILL_NEWS = timedelta(days=14)


def take_up_refused_mail(apps, schema_editor):
    """In 0.1.0 an outage's refusals were counted against each message, and ended in its loss.

    So the counts start again, and what was lost is sent if it is recent and still unread.
    """
    messages = apps.get_model("scheduling", "Message").objects
    unwanted = apps.get_model("scheduling", "Unmailed").objects.filter(
        user=models.OuterRef("to"), topic=models.OuterRef("topic")
    )
    lost = models.Q(
        ~models.Exists(unwanted),
        mail_refusals=_GAVE_UP_AT,
        mailed_at=None,
        read_at=None,
        created_at__gte=timezone.now() - _STILL_NEWS,
    )
    put_off = models.Q(mail_due__isnull=False, mail_refusals__gt=0)
    messages.filter(lost | put_off).update(mail_due=models.F("created_at"), mail_refusals=0)
    if taken_at := messages.aggregate(last=models.Max("mailed_at"))["last"]:
        server = apps.get_model("scheduling", "MailServer").objects
        server.update_or_create(id=1, defaults={"taken_at": taken_at})


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0003_mail_queue")]

    operations = [migrations.RunPython(take_up_refused_mail, migrations.RunPython.noop)]
