from django.urls import reverse

from scheduling.services.accounts import tokens
from tests.views.roles import EVERYONE, SIGNED_IN

ACCESS = [
    (EVERYONE, "setup join"),
    (SIGNED_IN, "home tokens my-data"),
    ({"administrator"}, "hospital add-ward invite person reset-link"),
    ({"administrator"}, "audit require-second-step remove-second-step"),
    ({"administrator"}, "personal-data download-personal-data anonymise"),
    ({"administrator"}, "link-nurse confirm-nurse unlink-nurse unlink-sign-in"),
    ({"administrator"}, "sign-ins mail-domains who-sees-cost"),
    ({"head"}, "ward-audit revoke-token"),
]


def furnish(world, named):
    tokens.issue(user=world.head, name=named("Payroll"), read_only=True, days=30)


def url(world, name):
    if name == "revoke-token":
        return reverse(name, args=[world.head.tokens.earliest("pk").pk])
    if name in ("download-personal-data", "anonymise"):
        return reverse(name, args=["nurse", world.cat.nurse_id])
    if name == "unlink-nurse":
        return reverse(name, args=[world.bea.nurse.user_id])
    return None
