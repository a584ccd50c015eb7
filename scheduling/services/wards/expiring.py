"""Warns a nurse and her head nurses before one of her skills expires."""

from datetime import date

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models.messages import Topic
from scheduling.models.staff import SkillSpell
from scheduling.services.messages import inbox
from scheduling.timeline import Staff
from scheduling.timeline.terms import SKILL_NOTICE
from scheduling.words import full_date


def warn() -> None:
    """Once for each expiry date."""
    today = timezone.now().date()
    due = SkillSpell.objects.filter(needs_warning=True, last_day__lte=today + SKILL_NOTICE)
    for spell in due.select_related("skill", "nurse__user"):
        with transaction.atomic():
            is_ours = due.filter(pk=spell.pk).update(needs_warning=False)
            if is_ours and spell.last_day and spell.last_day >= today:
                _tell(spell, spell.last_day)


def _tell(spell: SkillSpell, last_day: date) -> None:
    words = {"skill": spell.skill, "day": full_date(last_day), "nurse": "{nurse}"}
    posts = Staff([spell.nurse_id]).people[spell.nurse_id].posts_on(last_day + DAY)
    for post in posts:
        inbox.tell(
            to=post.ward.heads.exclude(nurse=spell.nurse),
            topic=Topic.STAFF,
            subject=_("{nurse}’s skill {skill} expires on {day}").format(**words),
            text=_("After that she does not count for cover that needs it."),
            about=spell.nurse,
            path=reverse("nurse", args=[post.contract.pk]),
        )
    for post in posts[:1]:
        inbox.tell(
            to=[spell.nurse.user],
            topic=Topic.STAFF,
            subject=_("Your skill {skill} expires on {day}").format(**words),
            text=_("Tell your head nurse when you have renewed it."),
            path=reverse("my-record", args=[post.ward.slug]),
        )
