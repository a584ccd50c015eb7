"""What the installation keeps about itself: signs of life, and counts for rate limits."""

from django.db import models


class Heartbeat(models.Model):
    class Kind(models.TextChoices):
        STARTING = "starting"  # a worker that is compiling its kernels
        WORKER = "worker"
        CLOCK = "clock"  # beat has asked for a sweep, and a worker has done it

    name = models.CharField(max_length=300, unique=True)
    kind = models.CharField(max_length=10, choices=Kind)
    seen_at = models.DateTimeField()

    class Meta:
        db_table = "scheduling_pulse"  # as in release 0.1.0

    def __str__(self) -> str:
        return self.name


class Counter(models.Model):
    """The table of Django's database cache, as a model so that migrations create it."""

    cache_key = models.CharField(max_length=255, primary_key=True)
    value = models.TextField()
    expires = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.cache_key
