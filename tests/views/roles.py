"""Who the URL walk signs in as."""

NURSES = {"nurse", "colleague"}
SIGNED_IN = NURSES | {"head", "outsider", "administrator"}
EVERYONE = SIGNED_IN | {"anonymous"}
