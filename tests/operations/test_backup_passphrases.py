"""Where `backup` and `restore` get a passphrase, and what they refuse. tests/processes restores."""

import os
import sys
import tempfile
from io import BytesIO, StringIO
from zipfile import ZipFile

import pyrage
import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError

from scheduling.management import passphrases
from scheduling.models.audit import Area, AuditEntry
from scheduling.services.operations.backups import saving, trail

WORDS = "fünf words picked at random"


@pytest.fixture(autouse=True)
def folder(settings, tmp_path, monkeypatch):
    settings.DATA_DIR = tmp_path / "data"
    settings.DATA_DIR.mkdir()
    (made := tmp_path / "safe").mkdir()
    monkeypatch.chdir(made)
    monkeypatch.delenv(passphrases.VARIABLE, raising=False)
    monkeypatch.setattr(sys, "stdin", StringIO())
    return made


@pytest.fixture
def typing(monkeypatch):
    def at_a_terminal(*lines):
        waiting = iter(lines)
        monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
        monkeypatch.setattr(passphrases, "getpass", lambda _prompt: next(waiting))

    return at_a_terminal


def _refusal(*line):
    with pytest.raises(CommandError) as refusal:
        call_command(*line)
    return str(refusal.value)


def _trail():
    return list(AuditEntry.objects.filter(area=Area.BACKUPS).values_list("what", flat=True))


@pytest.mark.django_db(transaction=True)
def test_an_encrypted_backup_is_a_plain_one_inside_and_never_on_disk(folder, typing, monkeypatch):
    on_disk, encrypt = [], saving.encryption.encrypt

    def look_then_encrypt(plain, passphrase):
        on_disk.extend(file.read_bytes() for file in folder.iterdir())
        return encrypt(plain, passphrase)

    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setattr(saving.encryption, "encrypt", look_then_encrypt)
    typing(WORDS, WORDS)
    call_command("backup", "nightly", "--encrypt")
    [file] = folder.iterdir()
    encrypted = file.read_bytes()
    assert on_disk == [b""]
    assert b'"format": 1' in ZipFile(BytesIO(pyrage.passphrase.decrypt(encrypted, WORDS))).read(
        "manifest.json"
    )
    assert "and this backup would not be" in _refusal("backup", "nightly")
    assert file.read_bytes() == encrypted
    [entry] = _trail()
    assert entry.startswith(f"Saved an encrypted backup to {file},")


@pytest.mark.django_db(transaction=True)
def test_a_database_that_takes_no_writes_is_still_backed_up(folder, monkeypatch, caplog):
    def refuse(*_args):
        raise OperationalError("attempt to write a readonly database")

    monkeypatch.setattr(trail, "_record", refuse)
    call_command("backup", "plain.zip")
    assert ZipFile(folder / "plain.zip").testzip() is None
    assert "refused its audit entry" in caplog.text


@pytest.mark.parametrize(
    ("line", "typed", "advice"),
    [
        (["a.zip", "--encrypt"], None, "needs a passphrase"),
        (["a.zip.age"], None, "needs a passphrase"),
        (["a.zip.age"], [""], "No passphrase was typed"),
        (["a.zip.age"], [WORDS, WORDS.upper()], "passphrases differ"),
        (["a.zip.age"], ["eleven long"] * 2, "at least 12 characters"),
        (["a.zip", "--passphrase", WORDS], None, "Others can read a command line"),
        (["a.zip", "--passphrase-file", WORDS], None, "Cannot read the passphrase file"),
        (["a.zip", "--passphrase-file", os.devnull], None, "has no passphrase"),
    ],
)
def test_without_a_sound_passphrase_nothing_is_saved(folder, typing, line, typed, advice):
    if typed:
        typing(*typed)
    said = _refusal("backup", *line)
    assert advice in said
    assert WORDS not in said
    assert not list(folder.iterdir())


def test_a_file_gives_its_first_line_as_typed_and_comes_before_the_environment(folder, monkeypatch):
    monkeypatch.setenv(passphrases.VARIABLE, "from the environment")
    (file := folder / "words").write_bytes(f"\ufeff {WORDS} \r\nA remark\r\n".encode())
    assert passphrases.given(file) == f" {WORDS} "
    assert passphrases.given(None) == "from the environment"
    for encoding in ("latin-1", "utf-16", "utf-16-le"):
        file.write_text(WORDS, encoding)
        assert "not UTF-8" in _refusal("backup", "a.zip", "--passphrase-file", file)


def test_a_restore_is_refused_before_it_reaches_the_database(folder, typing):
    """This test has no database, so a query would fail it."""
    whole, file = pyrage.passphrase.encrypt(os.urandom(100_000), WORDS), folder / "saved"
    file.write_bytes(whole)
    assert "needs a passphrase" in _refusal("restore", file)
    at_a_chunks_end = len(whole) - (100_000 - 2**16 + 16)
    for content, typed, advice in [
        (whole, WORDS.upper(), "That passphrase does not open"),
        (whole, WORDS, "was not made by `wardroster backup`"),
        (whole[:60], WORDS, "cut short or altered"),
        (whole[:at_a_chunks_end], WORDS, "cut short or altered"),
        (whole[:-1] + bytes([whole[-1] ^ 1]), WORDS, "cut short or altered"),
        (whole[:55] + b"40" + whole[57:], WORDS, "far faster machine"),  # scrypt's work factor
    ]:
        file.write_bytes(content)
        typing(typed)
        assert advice in _refusal("restore", file)
