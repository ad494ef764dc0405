"""A backup: a zip with a manifest and a file of JSON lines for each table. It fits either database."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model
from django.utils import timezone
from django.utils.translation import gettext as _
from django_celery_beat.models import PeriodicTask

from depot.jobs.beat import mirror_schedule
from depot.models import Rendering, Schedule
from depot.server.startup import migrate

BACKUP_FORMAT = 1
MANIFEST = "manifest.json"
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError)


def _saved_models() -> list[type[Model]]:
    """All but what is made again: sessions, drawn pages, beat's tasks and the counts of failed logins."""
    own = [model for model in apps.get_app_config("depot").get_models() if model is not Rendering]
    return [apps.get_model("auth.User"), apps.get_model("authtoken.Token"), *own]


def write_backup(path: Path) -> dict[str, int]:
    """The database as it was at one moment; the site may go on running. Returns the rows by table."""
    draft = path.with_name(f"{path.name}.draft")
    draft.touch(mode=0o600)  # it holds personal data and API tokens
    try:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive, _snapshot():
            rows = {model._meta.label: _write_table(archive, model) for model in _saved_models()}
            manifest = {
                "format": BACKUP_FORMAT,
                "oborot": settings.VERSION,
                "migration": _migration(),
                "made_at": timezone.now().isoformat(),
                "rows": rows,
            }
            archive.writestr(MANIFEST, json.dumps(manifest, indent=2))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return rows


@contextmanager
def _snapshot() -> Iterator[None]:
    """A reading transaction, which holds up no writer."""
    begin = "BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> int:
    count = 0
    with archive.open(f"{model._meta.label}.jsonl", "w", force_zip64=True) as lines:
        rows = model._base_manager.order_by("pk")
        batch = list(rows[:100])
        while batch:
            for row in batch:
                values = {field.attname: _plain(field, row) for field in model._meta.concrete_fields}
                lines.write(json.dumps(values).encode() + b"\n")
            count += len(batch)
            batch = list(rows.filter(pk__gt=batch[-1].pk)[:100])
    return count


def _plain(field: "Field[Any, Any]", row: Model) -> Any:
    return None if field.value_from_object(row) is None else field.value_to_string(row)


def _migration() -> str:
    return MigrationLoader(connection).graph.leaf_nodes("depot")[0][1]


def restore_backup(path: Path, replace: bool = False) -> dict[str, int]:
    """All of it or nothing. A database that is in use is refused, unless it is to be replaced."""
    with _refusing_damage(path), zipfile.ZipFile(path) as archive:
        manifest = json.loads(archive.read(MANIFEST))
        target = ("depot", manifest["migration"])
        loader = MigrationLoader(connection)
        if manifest["format"] > BACKUP_FORMAT or target not in loader.disk_migrations:
            message = _("The backup was made by a later Oborot, {version}. Upgrade Oborot.")
            raise ValidationError(message.format(version=manifest["oborot"]))
        migrate()
        _require_room(replace, is_older=manifest["migration"] != _migration())
        # The rows go into the tables as they were then, and are migrated with them.
        call_command("migrate", *target, verbosity=0)
        others = [node for node in loader.graph.leaf_nodes() if node[0] != "depot"]
        then = loader.project_state([target, *others]).apps
        _load(archive, {then.get_model(label): count for label, count in manifest["rows"].items()})
    call_command("migrate", verbosity=0)
    for task in PeriodicTask.objects.filter(name__startswith="schedule-"):
        task.delete()
    for schedule in Schedule.objects.all():
        mirror_schedule(schedule)
    return manifest["rows"]


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (*UNREADABLE, IntegrityError, DataError) as error:
        message = _("{path} is not an Oborot backup, or it is damaged. Nothing was restored.")
        raise ValidationError(message.format(path=path)) from error


def _require_room(replace: bool, is_older: bool) -> None:
    if not any(model._base_manager.exists() for model in _saved_models()):
        return
    if is_older:
        raise ValidationError(_("The backup is from an earlier Oborot. Restore it into an empty database."))
    if not replace:
        raise ValidationError(_("The database already has data. To overwrite all of it, add --replace."))


@transaction.atomic
def _load(archive: zipfile.ZipFile, counts: dict[type[Model], int]) -> None:
    tables = [model._meta.db_table for model in counts]
    flush = connection.ops.sql_flush(no_style(), [*tables, "django_session"], allow_cascade=True)
    connection.ops.execute_sql_flush(flush)
    for model, count in counts.items():
        with archive.open(f"{model._meta.label}.jsonl") as lines:
            for line in lines:
                _row(model, json.loads(line)).save_base(raw=True, force_insert=True)
        if model._base_manager.count() != count:
            raise ValueError(f"rows of {model._meta.label} are missing")
    connection.check_constraints()
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(counts)):
            cursor.execute(statement)


def _row(model: type[Model], values: dict[str, Any]) -> Model:
    fields = {field.attname: field for field in model._meta.concrete_fields}
    return model(**{name: fields[name].to_python(value) for name, value in values.items()})
