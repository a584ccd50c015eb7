"""Mail that release 0.1.0 gave up on. The migration's tables are today's, so its step is called."""

from datetime import timedelta
from importlib import import_module
from pathlib import Path

from django.apps import apps
from django.utils import timezone

from scheduling import migrations
from scheduling.models.messages import Message, Topic, Unmailed
from scheduling.services.messages import mailing


def test_what_was_given_up_is_sent_if_recent_unread_and_wanted(head, server):
    now = timezone.now()
    Unmailed.objects.create(user=head, topic=Topic.SWAP)
    for subject, facts in {
        "Lost": {"created_at": now - timedelta(13)},
        "Put off": {"mail_refusals": 9, "mail_due": now + timedelta(hours=4)},
        "Old": {"created_at": now - timedelta(15)},
        "Read": {"read_at": now},
        "Unwanted": {"topic": Topic.SWAP},
        "Sent at last": {"mailed_at": now},
        "From before mail was set up": {"mail_refusals": 0},
    }.items():
        usual = {"topic": Topic.LEAVE, "mail_refusals": 12}
        Message.objects.create(to=head, subject=subject, path="/", **usual | facts)
    (file,) = Path(migrations.__file__).parent.glob("*_take_up_refused_mail.py")
    import_module(f"scheduling.migrations.{file.stem}").take_up_refused_mail(apps, None)
    mailing.send_waiting()
    assert server.subjects == ["Lost", "Put off"]
