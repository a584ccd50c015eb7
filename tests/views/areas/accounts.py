from tests.views.roles import EVERYONE, SIGNED_IN

ACCESS = [
    (EVERYONE, "setup join"),
    (SIGNED_IN, "home"),
    ({"administrator"}, "hospital add-ward invite person reset-link"),
    ({"administrator"}, "audit require-second-step remove-second-step"),
    ({"head"}, "ward-audit"),
]
