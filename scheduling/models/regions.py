"""Countries and their regions, as the `holidays` library knows them. A code is "GB" or "GB/ENG"."""

import re
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

import holidays
from holidays.registry import COUNTRIES, FINANCIAL

_WORD_STARTS = re.compile(r"(?<=[a-z])(?<!Mc)(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_SMALL_WORDS = {"And", "Of", "The", "Da"}


def source(code: str, **options: object) -> holidays.HolidayBase:
    country, _slash, region = code.partition("/")
    return holidays.country_holidays(country, subdiv=region or None, **options)  # type: ignore[arg-type]


def is_known(code: str) -> bool:
    # The library would call whatever it has under that name, be it a country or not.
    country = code.partition("/")[0]
    if not any(country in names for names in (COUNTRIES | FINANCIAL).values()):
        return False
    try:
        source(code)
    except NotImplementedError:
        return False
    return True


def standard(code: str) -> str:
    """A program may have given one of the library's other names, such as "UK/England"."""
    if not code:
        return ""
    found = source(code)
    country = getattr(found, "country", code)
    region = found.subdivisions_aliases.get(found.subdiv or "", found.subdiv)
    return f"{country}/{region}" if "/" in code and region else country


def country_of(code: str) -> str:
    return standard(code).partition("/")[0]


def _by_name(names: dict[str, str]) -> dict[str, str]:
    """Åland goes among the As."""
    return dict(sorted(names.items(), key=lambda n: unicodedata.normalize("NFD", n[1].casefold())))


@cache
def countries() -> dict[str, str]:
    def spaced(name: str) -> str:
        return " ".join(w.lower() if w in _SMALL_WORDS else w for w in _WORD_STARTS.split(name))

    return _by_name({code: spaced(name) for name, code, *_others in COUNTRIES.values()})


@cache
def regions_of(country: str) -> dict[str, str]:
    """The library lists a region's names among its abbreviations. Some have their name as code."""
    return _by_name(
        {
            f"{country}/{part}": next((name for name in names if not name.isupper()), part)
            for part, names in source(country).get_subdivision_aliases().items()
        }
    )


def name_of(code: str) -> str:
    code, country = standard(code), country_of(code)
    name = countries().get(country, country)
    return name if code == country else f"{name}, {regions_of(country).get(code, code)}"


@lru_cache(maxsize=512)
def differ_within(country: str, year: int) -> bool:
    """Whether any of its regions has other days than the whole country, that year or the next."""
    years = year, year + 1
    shared = set(source(country, years=years))
    return any(set(source(code, years=years)) != shared for code in regions_of(country))


def country_in(time_zone: str) -> str:
    """Empty for a zone that is no one country's, such as UTC."""
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.splitlines() if not line.startswith("#"))
    return next((row[0] for row in rows if row[2] == time_zone and row[0] in countries()), "")
