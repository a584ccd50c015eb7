"""Which encoding a text file is in.

A staff list has too few accents for statistics alone, so a reading is first judged by whether its
words could be words of any language, and by the names already on the ward.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

import charset_normalizer
from django.utils.translation import gettext as _

from scheduling.files.reading.report import Question, Report
from scheduling.refusals import Refused

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_USUAL = "cp1252"
_OLDER = (
    *(_USUAL, "mac_roman", "cp850", "cp1250", "iso8859_2", "iso8859_15", "cp1254", "cp1257"),
    *("cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "gb18030", "cp932", "cp949", "cp950"),
)
_ALPHABETS = (
    *("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìíòóùúçï", "åäöé", "æøåé"),
    *("áðéíóúýþæö", "ąćęłńóśźż", "áčďéěíňóřšťúůýžäôľĺŕ", "áéíóöőúüű", "čćđšž", "ăâîşţșț"),
    *("çğıöşüâî̇", "āčēģīķļņšūž", "ąčęėįšųūž", "äöõüšž"),
)
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")
_PUNCTUATION = re.compile(r"(?<=\w)[’´](?=[A-Za-z])|[\xa0–—]|^[“„«£€§]|[”»…]$|^[×·•°½]$|[º°]$")
_RARE = re.compile(r"[þðý]|æ\b", re.IGNORECASE)  # how Turkish and Croatian letters look in cp1252
_SAMPLE = 100_000  # bytes
_ENOUGH_FOR_STATISTICS = 200  # letters outside ASCII


def decode(content: bytes, report: Report, *, names: Iterable[str]) -> str | None:
    """None while a question is open."""
    if encoding := wide_encoding(content):
        try:
            return content.decode(encoding)
        except UnicodeError:
            raise Refused(_("The file is cut short or damaged. Save it again.")) from None
    content = content.removeprefix(codecs.BOM_UTF8)
    with suppress(UnicodeError):
        return content.decode()
    readings = _readings(content)
    known = {word for name in names for word in _WORD.findall(name.casefold())}
    marks = {
        encoding: sum((word.casefold() in known) - _is_garbled(word) for word in found)
        for encoding, found in readings.items()
    }
    best = [encoding for encoding in marks if marks[encoding] == max(marks.values())]
    if not best:
        raise Refused(_("The file’s letters cannot be read. Save it as CSV UTF-8, or as XLSX."))
    question = Question(
        "encoding",
        _("Which of these is spelt right?"),
        {e: ", ".join(readings[e][:4])[:60] for e in sorted(marks, key=lambda e: -marks[e])},
        default=_likeliest(content, {encoding: " ".join(readings[encoding]) for encoding in best})
        if marks[best[0]] >= -len(readings[best[0]]) / 4
        else None,
    )
    encoding = report.ask(question)
    return content.decode(encoding) if encoding else None


def wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _readings(content: bytes) -> dict[str, list[str]]:
    """Each different way to read the words that are not ASCII."""
    lines = b"\n".join(line for line in content.splitlines() if not line.isascii())
    found: dict[str, list[str]] = {}
    for encoding in _OLDER:
        with suppress(UnicodeError):
            text = lines.decode(encoding)[:_SAMPLE]
            unusual = list(dict.fromkeys(w for w in _WORD.findall(text) if not w.isascii()))
            if unusual not in found.values():
                found[encoding] = unusual
    return found


def _is_garbled(text: str) -> bool:
    for word in _PUNCTUATION.sub(" ", text).split():
        if word.isascii():
            continue
        if not word.isalpha() or _has_stray_capital(word):
            return True
        if any(unicodedata.name(letter, "").startswith("LATIN") for letter in _unusual(word)):
            if not _is_one_alphabet(word) or (len(word) > 2 and not re.search("[A-Za-z]", word)):
                return True
        elif re.search("[A-Za-z]", word):
            return True
    return False


def _unusual(text: str) -> set[str]:
    return {letter for letter in text.lower() if not letter.isascii()}


def _is_one_alphabet(text: str) -> bool:
    return any(_unusual(text) <= set(alphabet) for alphabet in _ALPHABETS)


def _has_stray_capital(word: str) -> bool:
    word = re.sub("^(Mc|Mac|De|Di|Le)(?=[A-Z])|ß", "", word)
    return bool(word[1:]) and not (word.isupper() or word[1:] == word[1:].lower())


def _likeliest(content: bytes, readings: dict[str, str]) -> str | None:
    encodings = list(readings)
    if len(encodings) == 1 or (_USUAL in readings and not _RARE.search(readings[_USUAL])):
        return encodings[0]
    in_one_language = [encoding for encoding in encodings if _is_one_alphabet(readings[encoding])]
    if len(in_one_language) == 1 and _USUAL not in readings:
        return in_one_language[0]
    sample = b"\n".join(line for line in content[:_SAMPLE].splitlines() if not line.isascii())
    if sum(byte > 127 for byte in sample) < _ENOUGH_FOR_STATISTICS:
        return None
    best = charset_normalizer.from_bytes(sample, cp_isolation=encodings).best()
    return best.encoding if best and best.coherence and best.encoding in encodings else None
