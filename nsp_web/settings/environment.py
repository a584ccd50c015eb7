"""Where settings come from, and where the installation keeps its files."""

from pathlib import Path

import environ

from nsp_web import data_folder

env = environ.Env()

DATA_DIR = data_folder.open_folder()
_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries templates and static files inside this package; a clone has them beside it.
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
data_folder.keep_kernels(DATA_DIR, if_read_only=_PACKAGE)
