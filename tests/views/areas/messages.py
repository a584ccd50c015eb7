from django.urls import reverse

from scheduling.services.messages import announcing, calendars
from tests.views.roles import EVERYONE, NURSES, SIGNED_IN

ACCESS = [
    (SIGNED_IN, "messages mail-choices"),
    ({"nurse"}, "message"),
    ({"head"}, "mark-told"),
    (NURSES, "my-calendar renew-calendar revoke-calendar"),
    (EVERYONE, "calendar-feed"),
]


def furnish(world, named):
    """Ann has seen the roster, so that her first visit is like any other."""
    announcing.note_visit(nurse=world.ann.nurse)


def url(world, name):
    ann = world.ann.nurse
    if name == "message":
        return reverse(name, args=[ann.user.inbox.earliest("pk").pk])
    if name == "mark-told":
        return reverse(name, args=[world.version.pk, ann.pk])
    if name == "calendar-feed":
        return reverse(name, args=[calendars.feed_of(ann.user).token])
    return None
