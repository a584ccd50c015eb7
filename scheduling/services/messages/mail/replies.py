"""What an SMTP refusal seems to be about: by its enhanced code (RFC 3463), then by its words."""

import re
import smtplib
from dataclasses import dataclass
from enum import Enum, auto
from typing import Self


class About(Enum):
    MAILBOX = auto()
    CONTENT = auto()
    ENCRYPTION = auto()
    SIGN_IN = auto()
    SENDER = auto()
    RELAY = auto()
    LIMIT = auto()
    THROTTLE = auto()  # Microsoft's, after many refusals. Trying again prolongs it.
    UNKNOWN = auto()


class Step(Enum):
    SENDER = auto()
    RECIPIENT = auto()
    OTHER = auto()


# Without the first digit, which only says whether to try again. Those over 30 are Microsoft's.
_CODES = {
    About.MAILBOX: r"1\.(1|2|3|4|6|10)|2\.[12]",
    About.CONTENT: r"2\.3|3\.4|6\.\d+",
    About.ENCRYPTION: r"7\.(10|11)",
    About.SIGN_IN: r"7\.(8|9|57|139)",
    About.SENDER: r"1\.[78]|7\.(23|27|60)",
    About.RELAY: r"7\.(54|64)",
    About.LIMIT: r"4\.5|5\.3|7\.(28|232|233)",
    About.THROTTLE: r"2\.25[1-5]",
}
_WORDS = {
    About.ENCRYPTION: r"starttls|encryption required",
    About.RELAY: r"\brelay(ing)? (access )?(is )?(denied|not)|(to|not|no|n't) relay",
    About.SIGN_IN: r"authenticat",
    About.SENDER: r"send ?as|sender|\bfrom address",
    About.MAILBOX: r"mailbox|no such|unknown (user|recipient)|(user|recipient) (unknown|not found)",
    About.LIMIT: r"quota|\brate\b|limit|too many|throttl",
}
_MAILBOX_CODES = {450, 452, 550, 551, 552, 553}  # as an answer to RCPT: RFC 5321, 4.2.2
_SIGN_IN_CODES = {530, 534, 535}
_ADDRESS = re.compile(r"[^\s<>]*@[^\s<>]*")


@dataclass(frozen=True)
class Reply:
    code: int
    words: str  # with no address in them
    step: Step

    @classmethod
    def of(cls, error: Exception) -> Self | None:
        words: str | bytes
        if isinstance(error, smtplib.SMTPRecipientsRefused):
            (code, words), step = max(error.recipients.values()), Step.RECIPIENT
        elif isinstance(error, smtplib.SMTPResponseException):
            code, words = error.smtp_code, error.smtp_error
            step = Step.SENDER if isinstance(error, smtplib.SMTPSenderRefused) else Step.OTHER
        else:
            return None
        text = words.decode(errors="replace") if isinstance(words, bytes) else words
        return cls(code, without_addresses(text), step)

    def __str__(self) -> str:
        return f"{self.code} {self.words}"

    @property
    def is_final(self) -> bool:
        return self.code // 100 == 5

    @property
    def about(self) -> About:
        found = re.match(r"[45]\.(\d{1,3}\.\d{1,3})\b", self.words)
        enhanced = found[1] if found else ""
        if enhanced == "2.2" and self.step is not Step.RECIPIENT:
            return About.LIMIT  # The full mailbox is the sender's.
        guesses = [about for about, codes in _CODES.items() if re.fullmatch(codes, enhanced)]
        guesses += [about for about, words in _WORDS.items() if re.search(words, self.words, re.I)]
        if self.code in _SIGN_IN_CODES:
            guesses.append(About.SIGN_IN)
        if self.step is Step.SENDER:
            guesses = [about for about in guesses if about is not About.MAILBOX]
            guesses += [About.SENDER] if self.is_final else []
        if self.step is Step.RECIPIENT and self.code in _MAILBOX_CODES and not enhanced:
            guesses.append(About.MAILBOX)
        return guesses[0] if guesses else About.UNKNOWN


def without_addresses(text: str) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(_ADDRESS.sub("…", printable).split())
