"""One lock a depot. Writes are short, and with a single lock there is no order to get wrong."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import models, transaction
from django.utils.translation import gettext as _

from depot.models import Depot
from depot.refusals import Conflict

M = TypeVar("M", bound=models.Model)


@contextmanager
def locked(depot_id: int) -> Iterator[None]:
    """A transaction in which nobody else writes to this depot."""
    with transaction.atomic():
        if not Depot.objects.select_for_update(no_key=True).filter(pk=depot_id).first():
            raise _gone()
        yield


def reloaded(row: M) -> M:
    """The row as it is now; what was read before the lock may be out of date."""
    fresh = type(row)._default_manager.filter(pk=row.pk).first()
    if fresh is None:
        raise _gone()
    return fresh


def _gone() -> Conflict:
    return Conflict(_("Someone has just deleted this."))
