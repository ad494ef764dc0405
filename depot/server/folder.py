"""The data folder of an installation on one computer."""

import os
import secrets
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    """`OBOROT_DATA`, or the system's place for this user's data. Only its owner may read a new one."""
    folder = Path(os.environ.get("OBOROT_DATA") or user_data_path("oborot", appauthor=False))
    folder = folder.expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def own_secret_key(folder: Path) -> str:
    """This installation's key, made on first use."""
    path = folder / "secret-key"
    if not path.exists():
        draft = path.with_suffix(f".{os.getpid()}")
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(50), encoding="ascii")
        draft.replace(path)
    return path.read_text(encoding="ascii").strip()
