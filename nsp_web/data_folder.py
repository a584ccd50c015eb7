"""The folder that holds the embedded database, the embedded broker and the secret key."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

_KEY_FILE = "secret-key"


def open_folder() -> Path:
    shared = Path(os.environ.get("XDG_DATA_HOME") or "~/.local/share")
    folder = Path(os.environ.get("WARDROSTER_DATA") or shared / "wardroster").expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ImproperlyConfigured(
            f"Cannot use {folder} for data: {error.strerror}. "
            "Set WARDROSTER_DATA to a folder you can write to."
        ) from error
    return folder


def keep_kernels(folder: Path, *, if_read_only: Path) -> None:
    """Numba caches beside the source, then in the home folder. A service may have neither."""
    if not os.access(if_read_only, os.W_OK):
        os.environ.setdefault("NUMBA_CACHE_DIR", str(folder / "kernels"))


def secret_key(folder: Path) -> str:
    path = folder / _KEY_FILE
    if not path.exists():
        # Processes that start together must agree, so the key appears whole and only once.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def kept_key(folder: Path) -> str:
    """Empty if SECRET_KEY is set, since a key from the environment is its owner's to keep."""
    return "" if os.environ.get("SECRET_KEY") else secret_key(folder)


def replace_key(folder: Path, key: str) -> None:
    with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
        draft.write(key)
    Path(draft.name).replace(folder / _KEY_FILE)
