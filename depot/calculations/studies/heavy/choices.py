"""The heavy-train study's chapter that compares placements of locomotives and orders of wagons."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from depot.calculations.studies.heavy import words
from depot.calculations.studies.heavy.form import ORDERS
from depot.calculations.studies.heavy.study import HeavyStudy
from depot.calculations.studies.heavy.summary import safe_mass_figure
from depot.calculations.traction import blocks
from depot.document import Section, Table
from depot.language import Text
from traction.studies.couplers import CouplerForces
from traction.studies.formation import Formation


def choices_section(study: HeavyStudy) -> Section:
    best = study.placements[0].passage.formation
    remark = _(
        "The best is first, and the one that is studied is marked. "
        "Where failures were tried only at the hardest places, the true forces may be higher."
    )
    return blocks.section(
        "placements",
        _("Placements and orders compared"),
        blocks.figures(
            blocks.figure("best_placement", _("Best placement"), words.placement_text(best)),
            safe_mass_figure(
                "best_safe_mass_t", _("Greatest safe mass with it"), study.best_safe or study.safe
            ),
        ),
        _table(
            study, "placements", _("Placement of the locomotives"), study.placements, words.placement_text
        ),
        _table(study, "orders", _("Order of the wagons"), study.orders, lambda f: ORDERS[f.order])
        if len(study.orders) > 1
        else None,
        blocks.note(remark),
    )


def _table(
    study: HeavyStudy, key: str, title: str, ranking: list[CouplerForces], name: Callable[[Formation], Text]
) -> Table:
    columns = (
        blocks.text("formation", title),
        blocks.number("compression_tf", _("Greatest compression"), "tf", 1),
        blocks.number("tension_tf", _("Greatest tension"), "tf", 1),
        blocks.number("use_percent", words.USE, "%", 0),
        blocks.text("tried", _("Failures tried")),
    )
    rows = (
        (
            *(name(forces.passage.formation), *map(forces.peak_tf, words.SENSES), 100 * forces.use),
            _("at the hardest places") if forces.is_screened else _("all along the line"),
        )
        for forces in ranking
    )
    return blocks.table(key, "", columns, rows, marked_rows=(ranking.index(study.forces),))
