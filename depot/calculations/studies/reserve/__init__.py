"""The weight reserve under varying axle loads."""

from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Proposal
from depot.calculations.studies.changes import train_changes
from depot.calculations.studies.reserve.report import TITLE, present
from depot.calculations.studies.reserve.study import ReserveForm, ReserveStudy, compute
from depot.calculations.traction.forms import train_title
from depot.language import format_number


def propose(study: ReserveStudy) -> tuple[Proposal, ...]:
    train = study.reserve.full_train()
    if not train.consist_mass_t:
        return ()
    load = format_number(train.wagons[0].axle_load_t, 2)
    title = _("Run {train} at {load} t an axle").format(train=train_title(train), load=load)
    return (Proposal(title, train_changes(study.case.scenario, train)),)


WEIGHT_RESERVE = Calculation(
    slug="weight-reserve",
    title=TITLE,
    summary=_("The design axle load, the mass that varying axle loads leave unused, and what it would save."),
    group="study",
    form=ReserveForm,
    compute=compute,
    present=present,
    propose=propose,
)
