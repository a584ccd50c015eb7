from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from scheduling.models import User
from scheduling.services.accounts import second_step


class Command(BaseCommand):
    help = "Lets someone who has lost her authenticator app sign in with her password alone."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *, username: str, **_: Any) -> None:
        user = User.objects.filter(username__iexact=username).first()
        if user is None:
            raise CommandError(f"Nobody has the user name {username}. Check its spelling.")
        second_step.remove(user=user)
        self.stdout.write(f"{user.username} can sign in without a code.")
