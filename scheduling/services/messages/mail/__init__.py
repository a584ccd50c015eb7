"""The parts that `mailing` sends with: the queue, the server, and whose fault a refusal is.

Who is told what is in `inbox` and `announcing`. docs/mail.md describes the behaviour.
"""
