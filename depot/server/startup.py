"""Opening an installation: its settings, its lock, its database and its first account."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, ValidationError
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from depot.language import use_language


@contextmanager
def opened_site(data: Path | None, language: str) -> Iterator[None]:
    """Set Django up for a command, whose messages are in `language`. The site keeps its own default.

    A wrong setting or a database out of reach is the operator's to mend, and needs no traceback.
    """
    if data is not None:
        os.environ["OBOROT_DATA"] = str(data.expanduser().resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "depot.settings"
    try:
        use_language(language)
    except (ImproperlyConfigured, OSError, ValueError) as error:
        del os.environ["DJANGO_SETTINGS_MODULE"]
        use_language(language)
        raise ValidationError(_("The settings are wrong: {cause}").format(cause=error)) from error
    try:
        yield
    except (DatabaseError, sqlite3.Error) as error:
        raise ValidationError(_("Cannot use the database: {cause}").format(cause=error)) from error


def require_installation() -> None:
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations:
        message = _("There is no Oborot database here. Name the data folder with --data; now it is {folder}.")
        raise ValidationError(message.format(folder=settings.DATA_DIR))
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise ValidationError(
            _("The database is from an earlier Oborot. Run `oborot serve` once to upgrade it.")
        )


@contextmanager
def sole_use_of_folder() -> Iterator[None]:
    """Held by SQLite's own file lock, which works on every system and ends with the process."""
    with closing(sqlite3.connect(settings.DATA_DIR / "in-use.lock", timeout=1)) as lock:
        try:
            lock.execute("PRAGMA journal_mode=OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            message = _("Oborot is already running on the data folder {folder}. Stop it first.")
            raise ValidationError(message.format(folder=settings.DATA_DIR)) from None
        yield


def migrate() -> Path | None:
    """Bring the database up to date. Returns the copy made first, if it is embedded and had data."""
    executor = MigrationExecutor(connection)
    loader = executor.loader
    if any(key[0] == "depot" and key not in loader.disk_migrations for key in loader.applied_migrations):
        raise ValidationError(_("The database was made by a later Oborot. Upgrade Oborot."))
    if not executor.migration_plan(loader.graph.leaf_nodes()):
        return None
    copy = _copy_database() if connection.vendor == "sqlite" and loader.applied_migrations else None
    call_command("migrate", interactive=False, verbosity=0)
    return copy


def _copy_database() -> Path:
    path = settings.DATA_DIR / "backups" / f"before-upgrade-{datetime.now():%Y%m%d-%H%M%S}.sqlite3"
    path.parent.mkdir(exist_ok=True)
    draft = path.with_suffix(".draft")
    try:
        with closing(sqlite3.connect(draft)) as copy:
            connection.connection.backup(copy)
        return draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
