"""The names of months and weekdays, in the languages that a ward's spreadsheet may be set to."""

from functools import lru_cache

from scheduling.files.reading.spelling import words

_MONTHS = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_WEEKDAYS = (
    "mondays montag lundi lunes lunedi maandag segunda",
    "tuesdays dienstag mardi martes martedi dinsdag terca",
    "wednesdays weds mittwoch mercredi miercoles mercoledi woensdag quarta",
    "thursdays donnerstag jeudi jueves giovedi donderdag quinta",
    "fridays freitag vendredi viernes venerdi vrijdag sexta",
    "saturdays samstag sonnabend samedi sabado sabato zaterdag",
    "sundays sonntag dimanche domingo domenica zondag",
)


def _starting_with(word: str, table: tuple[str, ...]) -> frozenset[int]:
    return frozenset(
        index
        for index, names in enumerate(table)
        if word and any(name.startswith(word) for name in names.split())
    )


@lru_cache(maxsize=2**10)
def month_of(word: str) -> int | None:
    """From 1, for a folded name or its first three letters or more."""
    found = _starting_with(word, _MONTHS) if len(word) >= 3 else ()
    return min(found) + 1 if len(found) == 1 else None


@lru_cache(maxsize=2**10)
def weekdays_of(text: str) -> frozenset[int]:
    """From Monday as 0. A short form such as T may be more than one."""
    return _starting_with(words(text), _WEEKDAYS)
