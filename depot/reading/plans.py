"""A plan's sections. A version never changes, so each is built once and kept in the database."""

import contextlib
from base64 import b64decode, b64encode
from collections.abc import Callable, Sequence
from dataclasses import replace
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.db.models import Q
from django.http import Http404
from django.utils import translation
from django.utils.translation import gettext as _

from depot import reports
from depot.access import may_see_personal_data, require_role
from depot.document import Document, Figures, Note, Section, dump_document, load_document
from depot.language import LANGUAGES
from depot.models import PlanRecord, Rendering, Role
from depot.models.depots import Visitor
from depot.models.fields import active_language
from depot.pipeline import Plan
from depot.reading.scenarios import without_personal_tables
from depot.refusals import Refused
from rostering.audit import audit_turnaround

MAX_COMPARED_PLANS = 5
PLANS_KEPT_DRAWN = 30  # in a depot, beside those in force


def sees_crews(user: Visitor, record: PlanRecord) -> bool:
    """Whether the user gets the whole plan; raises if they may not see it at all."""
    if may_see_personal_data(user, record.depot_id):
        return True
    require_role(user, record.depot_id, Role.VIEWER)
    return False


def open_plan(user: Visitor, record: PlanRecord) -> Plan:
    """A viewer gets the plan without its crews, so nothing built from it can name one."""
    return _plan(record, sees_crews(user, record))


def _plan(record: PlanRecord, whole: bool) -> Plan:
    plan = record.plan
    if whole:
        return plan
    return replace(
        plan,
        scenario=without_personal_tables(plan.scenario),
        crew_problem=None,
        roster=None,
        violations=audit_turnaround(plan.turnaround_problem, plan.turnaround) if plan.violations else (),
    )


def plan_section_keys(user: Visitor, record: PlanRecord) -> list[str]:
    """The keys of `depot.reports.PLAN_SECTIONS` that this plan has for this user."""
    return _section_keys(record, sees_crews(user, record))


def _section_keys(record: PlanRecord, whole: bool) -> list[str]:
    return _kept(record, f"keys/{whole}", lambda: list(reports.plan_section_keys(_plan(record, whole))))


def plan_section(user: Visitor, record: PlanRecord, key: str) -> Section:
    whole = sees_crews(user, record)
    if key in _section_keys(record, whole):
        return _section(record, whole, key)
    if key in _section_keys(record, whole=True):
        raise PermissionDenied(_("Crew names and absences are shown only to planners and approvers."))
    raise Http404


def _section(record: PlanRecord, whole: bool, key: str) -> Section:
    def build() -> Section:
        section = reports.PLAN_SECTIONS[key].build(_plan(record, whole))
        if whole or key not in ("summary", "checks") or record.plan.roster is None:
            return section
        return replace(section, blocks=(_crews_note(record), *section.blocks))

    return _kept_section(record, f"{key}/{whole}", build)


def _crews_note(record: PlanRecord) -> Note:
    """Without it, a viewer could take a sound turnaround for a sound plan."""
    text = _(
        "Your role shows the locomotives only. The whole plan has crews: {crews}; "
        "uncovered: {uncovered}; rules broken: {violations}."
    )
    return Note(text.format(**record.summary), "info" if record.is_sound else "warning")


def plan_headlines(user: Visitor, record: PlanRecord) -> Figures:
    """Totals only, so the same for each role."""
    require_role(user, record.depot_id, Role.VIEWER)
    return _headlines(record)


def headlines_of(user: Visitor, records: Sequence[PlanRecord]) -> dict[int, Figures]:
    """By id, for those of the plans that the user may see. Once they are drawn, it takes one query."""
    visible = PlanRecord.objects.visible_to(user).filter(pk__in=[record.pk for record in records])
    kept = Rendering.objects.filter(plan__in=visible, key=_versioned(f"{active_language()}/headlines"))
    found = {
        pk: _figures(load_document(packed).sections[0]) for pk, packed in kept.values_list("plan", "packed")
    }
    if len(found) < len(records):
        found |= {record.pk: _headlines(record) for record in visible.exclude(pk__in=found)}
    return found


def _headlines(record: PlanRecord) -> Figures:
    def build() -> Section:
        return Section("headlines", "", (reports.headline_figures(record.plan),))

    return _figures(_kept_section(record, "headlines", build))


def _figures(section: Section) -> Figures:
    return next(block for block in section.blocks if isinstance(block, Figures))


def plan_changes(user: Visitor, record: PlanRecord) -> Section | None:
    """What differs from the version before; None for a first version."""
    whole, parent = sees_crews(user, record), record.parent
    return None if parent is None else _changes(record, parent, whole)


def _changes(record: PlanRecord, parent: PlanRecord, whole: bool) -> Section:
    return _kept_section(
        record,
        f"changes/{parent.pk}/{whole}",
        lambda: reports.changes_section(_plan(parent, whole), _plan(record, whole)),
    )


def compare_plans(user: Visitor, records: Sequence[PlanRecord]) -> Document:
    """The first plan is the one that the others are set against."""
    if not 2 <= len({record.pk for record in records}) == len(records) <= MAX_COMPARED_PLANS:
        raise Refused(_("Choose from 2 to {count} different plans.").format(count=MAX_COMPARED_PLANS))
    whole = all([sees_crews(user, record) for record in records])  # noqa: C419 - each must be checked

    def build() -> dict[str, Any]:
        return dump_document(reports.compare_plans(plans_by_name(records, whole)))

    others = "-".join(str(record.pk) for record in records[1:])
    return load_document(_kept(records[0], f"{active_language()}/compare/{others}/{whole}", build))


def plans_by_name(records: Sequence[PlanRecord], whole: bool) -> dict[str, Plan]:
    are_distinct = len(set(map(str, records))) == len(records)
    return {
        str(record) if are_distinct else f"{record} (№ {record.pk})": _plan(record, whole)
        for record in records
    }


def draw_ahead(plan_id: int) -> None:
    """Build a new plan's pages before a planner opens them."""
    record = PlanRecord.objects.filter(pk=plan_id).first()
    if record is None:
        return
    _forget_old_renderings(record.depot_id)
    for language in sorted(LANGUAGES, key=lambda language: language != settings.LANGUAGE_CODE):
        with translation.override(language):
            _headlines(record)
            for key in _section_keys(record, whole=True):
                _section(record, True, key)
            if record.parent:
                _changes(record, record.parent, whole=True)


def _forget_old_renderings(depot_id: int) -> None:
    """They are far larger than their plans, and nightly runs never stop adding them."""
    recent = PlanRecord.objects.filter(depot_id=depot_id).values("pk")[:PLANS_KEPT_DRAWN]
    wanted = Q(plan__in=recent) | Q(plan__is_current=True, plan__first_day=None)
    Rendering.objects.filter(plan__depot_id=depot_id).exclude(wanted, key__startswith=_versioned("")).delete()


def kept_file(record: PlanRecord, name: str, edition: str, build: Callable[[], bytes]) -> bytes:
    """Files are large, so only the latest `edition` of each is kept."""
    prefix = f"{active_language()}/files/{name}/"

    def build_anew() -> str:
        content = b64encode(build()).decode()
        with contextlib.suppress(DatabaseError), transaction.atomic():
            Rendering.objects.filter(plan=record, key__startswith=_versioned(prefix)).delete()
        return content

    return b64decode(_kept(record, prefix + sha256(edition.encode()).hexdigest(), build_anew))


def _kept_section(record: PlanRecord, key: str, build: Callable[[], Section]) -> Section:
    stored = _kept(record, f"{active_language()}/{key}", lambda: dump_document(Document("", (build(),))))
    return load_document(stored).sections[0]


def _kept(record: PlanRecord, key: str, build: Callable[[], Any]) -> Any:
    key = _versioned(key)
    packed = Rendering.objects.filter(plan=record, key=key).values_list("packed", flat=True).first()
    if packed is None:
        packed = build()
        # With a full disk, or a plan deleted meanwhile, the reader still gets the page.
        with contextlib.suppress(DatabaseError), transaction.atomic():
            Rendering.objects.bulk_create(
                [Rendering(plan=record, key=key, packed=packed)], ignore_conflicts=True
            )
    return packed


def _versioned(key: str) -> str:
    return f"{settings.VERSION}/{key}"  # a later Oborot may draw it better
