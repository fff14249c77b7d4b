"""Where app.py, pages/ and assets/ are: inside the package once installed, and beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_BUNDLED = _PACKAGE / "app_files"

APP_FOLDER = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent
ASSETS = APP_FOLDER / "assets"
