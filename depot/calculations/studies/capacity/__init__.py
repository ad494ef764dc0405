"""Raising a line's capacity: a regrading, a new locomotive or mass, and what they give."""

from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Proposal
from depot.calculations.studies.capacity.form import CapacityForm
from depot.calculations.studies.capacity.pairs import capacity_section
from depot.calculations.studies.capacity.profile import regrading_section
from depot.calculations.studies.capacity.speed import speed_section
from depot.calculations.studies.capacity.study import CapacityStudy, compute
from depot.calculations.traction import blocks
from depot.calculations.traction.forms import train_title
from depot.document import Document

TITLE = _("Line capacity")


def present(study: CapacityStudy) -> Document:
    sections = capacity_section(study), regrading_section(study), speed_section(study)
    return blocks.document(TITLE, study.new.title, *sections)


def propose(study: CapacityStudy) -> tuple[Proposal, ...]:
    profile, train = study.profile_changes, study.train_changes
    names = {"way": study.old.way, "train": train_title(study.new.train)}
    proposals = (
        Proposal(_("Regrade {way}").format(**names), profile),
        Proposal(_("Run {train}").format(**names), train),
        Proposal(_("Regrade {way} and run {train}").format(**names), profile and train and profile + train),
    )
    return tuple(proposal for proposal in proposals if proposal.changes)


LINE_CAPACITY = Calculation(
    slug="line-capacity",
    title=TITLE,
    summary=_("A regrading, the checks for a target speed, and line and carrying capacity before and after."),
    group="study",
    form=CapacityForm,
    compute=compute,
    present=present,
    propose=propose,
)
