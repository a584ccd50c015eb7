from typing import Any

from django.core.management import BaseCommand

from nsp_web import processes
from scheduling.management import serving


class Command(BaseCommand):
    help = "Has the workers sweep for lost runs, send mail and keep deadlines. One is enough."
    requires_system_checks = ()

    def handle(self, **_: Any) -> None:
        serving.keep_running(processes.beat())
