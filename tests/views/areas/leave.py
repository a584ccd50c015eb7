from datetime import date

from django.urls import reverse

from scheduling.models import LeaveKind
from scheduling.services.leave import kinds, requesting
from tests.views.roles import NURSES

ACCESS = [
    ({"head"}, "leave add-leave change-leave remove-leave"),
    ({"head"}, "leave-request leave-balances leave-allowance"),
    (NURSES, "my-leave ask-for-leave"),
    ({"nurse"}, "withdraw-leave"),
    ({"administrator"}, "leave-kinds add-leave-kind leave-kind"),
]


def furnish(world, named):
    kind = kinds.save_kind(kind=LeaveKind(code="ST", name=named("Study"), days_a_year=5))
    world.leave_request = requesting.ask(
        contract=world.ann,
        kind=kind,
        first_day=date(2027, 2, 3),
        last_day=date(2027, 2, 4),
        note=named("Exam"),
    )


def url(world, name):
    asked = world.leave_request
    arguments = {
        "leave-request": [world.ward.slug, asked.pk],
        "withdraw-leave": [world.ward.slug, asked.pk],
        "leave-allowance": [world.ann.pk, asked.kind_id, 2027],
        "leave-kind": [asked.kind_id],
    }
    return reverse(name, args=arguments[name]) if name in arguments else None
