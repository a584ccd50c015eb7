from tests.views.roles import EVERYONE

ACCESS = [
    (EVERYONE, "healthz"),
    ({"administrator"}, "status try-mail metrics"),
]
