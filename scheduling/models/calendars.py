"""Private calendar feeds."""

from uuid import uuid4

from django.db import models

from scheduling.models.people import User


class Feed(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="feed")
    # Empty once revoked. It is not hashed, because her page shows the address again, and it
    # opens nothing that this database does not hold already.
    token = models.CharField(max_length=64, blank=True)
    # Her events' UIDs come from this, so they outlast a new address.
    namespace = models.UUIDField(default=uuid4)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["token"], condition=~models.Q(token=""), name="one_feed_per_token"
            )
        ]

    def __str__(self) -> str:
        return f"Feed {self.pk}"
