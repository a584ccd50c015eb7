"""What the codes in a file's cells stand for."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.files.reading.report import Question, Report, brief
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.spelling import fold, has_digit, phrases, words
from scheduling.models import DayPlan, LeaveKind, ShiftType, Ward
from scheduling.planning.problem.day_plans import DayPlans

OFF = "day off"  # longer than any code


class Duties(NamedTuple):
    """A shift with a role or a second duty, written as D/IC+OC."""

    code: str
    plan: DayPlan


Meaning = ShiftType | LeaveKind | Duties | str

_OFF_WORDS = phrases("off, day off, off day, off duty, rest, rest day, free, frei, repos, libre")
_DASHES = re.compile(r"[-‐‑‒–—―−_.· ]*")
_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#+)|Err:\d+")
_TIME = r"(\d\d?)[:.h]?(\d\d)? ?([ap]m)?"
_TIMES = re.compile(rf"{_TIME} ?(?:-|–|—|to) ?{_TIME}")
_TWICE = re.compile(r"(.+?) ?(?:\((.+)\)| [-–=] (.+)| (\d.+))")  # as in "E (07:00-15:00)"
_LEAVE_WORDS = {
    "AL": phrases("annual, holiday, holidays, hol, hols, vacation, urlaub"),
    "SK": phrases("sick, sick leave, off sick, sickness absence, krank"),
}
_LONGEST_CODE = 12  # anything longer is a remark


def is_blank(text: str) -> bool:
    return bool(_DASHES.fullmatch(text))


def is_error(text: str) -> bool:
    return bool(_ERROR.fullmatch(text))


def note_error(text: str, at: Place, report: Report) -> None:
    message = _("The cell shows {text}, a formula that has no value. Type the value in.")
    report.problem(at, message, text=text)


def _clock(hour: str, minute: str | None, half: str | None) -> str:
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour) % 24
    return f"{hours:02}:{minute or '00'}"


class Codes:
    def __init__(self, ward: Ward, report: Report) -> None:
        self.report = report
        every = list(ward.shift_types.all())
        self.shifts = [shift for shift in every if not shift.retired]
        kinds = list(LeaveKind.objects.all())
        self.kinds = [kind for kind in kinds if not kind.retired]
        # Where two things are spelt alike, the later one here wins.
        self._known: dict[str, Meaning] = dict.fromkeys(_OFF_WORDS, OFF)
        for kind in self.kinds:
            self._known |= dict.fromkeys(_LEAVE_WORDS.get(kind.code, ()), kind)
        things: list[ShiftType | LeaveKind] = [*kinds, *every]
        things.sort(key=lambda thing: not thing.retired)
        self._known |= {words(kind.name).removesuffix(" leave"): kind for kind in self.kinds}
        for ending in ("s", " shift", ""):
            self._known |= {words(thing.name + ending): thing for thing in things}
        self._known |= {words(thing.code): thing for thing in things}
        self._exact = {thing.code: thing for thing in things}
        self.plans = DayPlans(ward, ward.cover_needs.in_use())
        self.richer: dict[str, Duties] = {}
        for plan_id in self.plans.richer:
            code = self.plans.code(plan_id)
            one, _plus, other = code.partition("+")
            for spelling in (f"{other}+{one}", code) if other else (code,):
                self.richer[spelling] = Duties(code, DayPlan.of(plan_id))
        self._answered: dict[tuple[str, bool], Meaning | None] = {}

    def known(self, text: str) -> Meaning | None:
        if text in self._exact:
            return self._exact[text]
        if is_blank(text):
            return OFF
        if duties := self.richer.get("".join(text.split()).upper()):
            return duties
        if times := _TIMES.fullmatch(fold(text)):
            starts, ends = _clock(*times.groups()[:3]), _clock(*times.groups()[3:])
            timed = [shift for shift in self.shifts if shift.times == f"{starts}–{ends}"]
            return timed[0] if len(timed) == 1 else None
        if len(text) < 60 and (twice := _TWICE.fullmatch(text)):
            one, other = map(self.known, filter(None, twice.groups()))
            if one and one == other:
                return one
        # "E?" and "(E)" say something more than E, and "E/L" is not EL.
        if re.search(r"[^\w\s./-]", text):
            return next((t for t in self._exact.values() if fold(t.name) == fold(text)), None)
        joined = self._known.get(words(text).replace(" ", ""))
        is_leave = isinstance(joined, LeaveKind) and not all(map(self._known.get, words(text)[::2]))
        return self._known.get(words(text)) or (joined if is_leave else None)

    def is_known(self, text: str) -> bool:
        return self.known(text) is not None

    def is_duty(self, text: str) -> bool:
        """A shift or a day off."""
        return isinstance(self.known(text), ShiftType | Duties | str)

    def find(self, text: str, at: Place, *, is_leave: bool = False) -> Meaning | None:
        """None with a question open or a problem noted."""
        if text.startswith(("#", "Err:")) and is_error(text):
            note_error(text, at, self.report)
            return None
        if (text, is_leave) not in self._answered:
            found = self.known(text)
            if found is None or (is_leave and not isinstance(found, LeaveKind)):
                found = self._ask(text, at, is_leave=is_leave)
            self._answered[text, is_leave] = found
        return self._answered[text, is_leave]

    def _ask(self, text: str, at: Place, *, is_leave: bool) -> Meaning | None:
        things = {t.code: t for t in (*(() if is_leave else self.shifts), *self.kinds)}
        choices = {code: f"{thing.name} ({code})" for code, thing in things.items()}
        choices[OFF] = _("Not leave: skip") if is_leave else _("A day off")
        is_remark = (has_digit(text) and " " in text) or len(text) > _LONGEST_CODE * (1 + is_leave)
        is_remark = is_remark and not _TIMES.fullmatch(fold(text))
        question = (
            _("What does “{text}” mean? The answer is for the cells that say it, and no others.")
            if is_remark
            else _("What is “{text}”?")
        )
        answer = self.report.ask(
            Question(
                f"{'leave' if is_leave else 'code'}:{text}",
                question.format(text=brief(text)),
                choices,
                at,
                "" if is_remark else f"“{text}”",
            )
        )
        return things.get(answer or "", answer)
