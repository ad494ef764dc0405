"""Files on disk and in zips, within the limits on their size."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from django.utils.translation import gettext_lazy as _

from depot.limits import MAX_ARCHIVE_FILES, MEGABYTE
from depot.scenario.issues import refusal

__all__ = [
    "ZIP_MARK",
    "archive_errors",
    "check_size",
    "is_litter",
    "members",
    "open_archive",
    "read_file",
    "unzip",
]

ZIP_MARK = (b"PK\x03\x04", b"PK\x05\x06")  # the second starts an empty one
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    NotImplementedError,
    OSError,
    OverflowError,
    UnicodeDecodeError,
)


def check_size(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise refusal(name, _("The file is larger than {limit} MB."), limit=limit // MEGABYTE)


def read_file(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as source:
            data = source.read(limit + 1)
    except FileNotFoundError:
        raise refusal(str(path), _("There is no such file or folder.")) from None
    except OSError as error:
        raise refusal(str(path), _("It cannot be read: {reason}."), reason=error.strerror) from None
    check_size(path.name, len(data), limit)
    return data


@contextmanager
def archive_errors(name: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, ValueError) as error:
        if not isinstance(error, _DAMAGE) and "seek" not in str(error):
            raise
        raise refusal(name, _("The file is damaged or cut short. Save it again.")) from None


def open_archive(name: str, data: bytes, unzipped_limit: int) -> zipfile.ZipFile:
    """`zipfile` never gives more of a member than its stated size, so the stated sizes can be relied on."""
    with archive_errors(name):
        archive = zipfile.ZipFile(io.BytesIO(data))
    entries = archive.infolist()
    if len(entries) > MAX_ARCHIVE_FILES:
        raise refusal(name, _("It holds more than {limit} files."), limit=float(MAX_ARCHIVE_FILES))
    if sum(entry.file_size for entry in entries) > unzipped_limit:
        raise refusal(name, _("Unzipped, it is larger than {limit} MB."), limit=unzipped_limit // MEGABYTE)
    if any(entry.flag_bits & _ENCRYPTED for entry in entries):
        raise refusal(name, _("The file is protected by a password. Save it without one."))
    # The other methods unpack a whole block at once, whatever size the entry states.
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise refusal(
            name, _("The zip uses an unusual compression method. Pack it with the ordinary one, Deflate.")
        )
    return archive


def unzip(name: str, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive_errors(name), archive.open(entry) as source:
        return source.read(entry.file_size + 1)


def is_litter(path: PurePosixPath) -> bool:
    """What systems and office programs leave beside a user's files."""
    return any(part.startswith((".", "~$", "__MACOSX")) and part != ".." for part in path.parts)


def _entry_path(entry: zipfile.ZipInfo) -> PurePosixPath:
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:  # Russian Windows names its entries in CP866
        raw = name.encode("cp437", "replace")
        try:
            name = raw.decode("utf-8")
        except UnicodeDecodeError:
            name = raw.decode("cp866")
    return PurePosixPath(name.replace("\\", "/"))


def members(archive: zipfile.ZipFile) -> list[tuple[PurePosixPath, zipfile.ZipInfo]]:
    entries = (
        (_entry_path(entry), entry) for entry in archive.infolist() if entry.filename[-1:] not in "/\\"
    )
    return [(path, entry) for path, entry in entries if not is_litter(path)]
