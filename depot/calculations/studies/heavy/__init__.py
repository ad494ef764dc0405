"""The safety of a heavy train: coupler forces, placement of locomotives, curves, line current."""

from django.utils.translation import gettext_lazy as _

from depot.calculations.base import Calculation, Proposal
from depot.calculations.studies.changes import cant_changes, train_changes
from depot.calculations.studies.heavy.choices import choices_section
from depot.calculations.studies.heavy.forces import forces_section
from depot.calculations.studies.heavy.form import HeavyForm
from depot.calculations.studies.heavy.study import HeavyStudy, compute
from depot.calculations.studies.heavy.summary import summary_section
from depot.calculations.studies.heavy.track import current_section, curves_section
from depot.calculations.studies.heavy.words import placement_text
from depot.calculations.traction import blocks
from depot.calculations.traction.forms import train_title
from depot.document import Document
from depot.scenario import Change

TITLE = _("Heavy-train safety")
CURVE_SETTINGS = ("reverse_curves", "cant_resistance")


def present(study: HeavyStudy) -> Document:
    chapters = summary_section, forces_section, choices_section, curves_section, current_section
    return blocks.document(TITLE, study.case.title, *(chapter(study) for chapter in chapters))


def propose(study: HeavyStudy) -> tuple[Proposal, ...]:
    scenario, route = study.case.scenario, study.case.route
    safe = [forces.passage.formation for forces in (study.forces, study.placements[0]) if forces.use <= 1]
    safe += [found.formation for found in (study.safe, study.best_safe) if found and found.formation]
    by_train = {formation.train: formation for formation in safe}
    proposals = [
        Proposal(
            _("Run {train}; locomotives: {placement}").format(
                train=train_title(train), placement=placement_text(formation)
            ),
            train_changes(scenario, train),
        )
        for train, formation in by_train.items()
    ]
    if changes := cant_changes(scenario, route, study.excesses):
        proposals.append(Proposal(str(_("Lower the cant under the lasting restrictions")), changes))
    unset = [key for key in CURVE_SETTINGS if not getattr(scenario.settings, key)]
    if unset and route.line.curves:
        changes = tuple(Change("set", "settings", {"key": key}, {"value": "yes"}) for key in unset)
        proposals.append(Proposal(str(_("Count reverse curves and cant in every run")), changes))
    return tuple(proposals)


HEAVY_TRAIN = Calculation(
    slug="heavy-train",
    title=TITLE,
    summary=_("Coupler forces in running and in failures, the best placement, and the greatest safe mass."),
    group="study",
    form=HeavyForm,
    compute=compute,
    present=present,
    propose=propose,
)
