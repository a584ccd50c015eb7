"""The parts that `services.mailing` sends with: docs/mail.md."""
