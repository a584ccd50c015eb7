"""Signs of life from the processes that work in the background."""

from django.db import models


class Pulse(models.Model):
    class Kind(models.TextChoices):
        STARTING = "starting"  # a worker that is compiling its kernels
        WORKER = "worker"
        CLOCK = "clock"  # beat has asked for a sweep, and a worker has done it

    name = models.CharField(max_length=300, unique=True)
    kind = models.CharField(max_length=10, choices=Kind)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
