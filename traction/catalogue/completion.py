"""From the known figures of a series to a full set, with a default for each that is missing."""

from dataclasses import fields, replace
from typing import Any

from traction.catalogue import curves
from traction.catalogue.series import CurveKind, ForceCurve, MotorHeating, Series, SeriesFigures
from traction.findings import Finding, TractionError, require_between
from traction.units import KMH_PER_M_S

FUEL_KG_PER_RIM_KWH = 0.30
IDLE_SHARE_OF_FULL_FUEL = 0.045
YARD_SHARE_OF_FULL_FUEL = 0.06
AUXILIARY_KWH_PER_AXLE_MIN = {"dc": 0.26, "dual": 0.52, "ac": 0.69}
DEFAULT_AXLE_LOAD_T = {"freight": 23, "passenger": 22, "multiple-unit": 17}
DEFAULT_LENGTH_M_PER_AXLE = 4
DEFAULT_SHOE_KN_PER_AXLE = 120
DEFAULT_ACCEPTANCE_MIN = 20
DEFAULT_MAX_SPEED_KMH = 100
DEFAULT_ADHESION_KN_PER_T = 3.0  # at the start: a coefficient of 0.31


class _Filler:
    """Hands out the known figures, and remembers which of them fell to a default."""

    def __init__(self, known: SeriesFigures) -> None:
        self.known = known
        self.defaulted: list[str] = []

    def __call__(self, name: str, default: Any) -> Any:
        value = getattr(self.known, name)
        if value is not None:
            return value
        self.defaulted.append(name)
        return default


def complete_series(name: str, known: SeriesFigures, donor: Series | None = None) -> Series:
    """`donor` lends its curve, heating and regeneration where `known` has none of its own."""
    if known.supply is None or known.mass_t is None:
        missing = "supply" if known.supply is None else "mass_t"
        raise TractionError(Finding("series_figure_missing", name, details={"figure": missing}))
    _check_ranges(known)
    fill = _Filler(known)
    service = known.service or "freight"
    max_speed_kmh = fill("max_speed_kmh", DEFAULT_MAX_SPEED_KMH)
    axles = fill("axles", max(2, 2 * round(known.mass_t / DEFAULT_AXLE_LOAD_T[service] / 2)))
    kind, curve, (starting_kn, design_kmh, design_kn) = _force_curve(name, fill, donor, max_speed_kmh)
    return Series(
        name=name,
        supply=known.supply,
        service=service,
        mass_t=known.mass_t + (known.payload_t or 0),
        length_m=fill("length_m", axles * DEFAULT_LENGTH_M_PER_AXLE),
        axles=axles,
        max_speed_kmh=max_speed_kmh,
        design_speed_kmh=design_kmh,
        design_force_kn=design_kn,
        starting_force_kn=starting_kn,
        shoe_kn_per_axle=fill("shoe_kn_per_axle", DEFAULT_SHOE_KN_PER_AXLE),
        **_consumption(fill, known.supply, axles, max(curve.rim_powers_kw)),
        accept_depot_min=fill("accept_depot_min", DEFAULT_ACCEPTANCE_MIN),
        accept_station_min=fill("accept_station_min", DEFAULT_ACCEPTANCE_MIN),
        curve=curves.extended_curve(curve, max_speed_kmh),
        curve_kind=kind,
        heating=_heating(known, donor) if curve.motor_currents_a else None,
        regeneration=known.regeneration or (donor.regeneration if donor else ()),
        sources=known.sources or (),
        doubts=known.doubts or (),
        defaulted=tuple(fill.defaulted),
        known=known,
    )


def define_series(name: str, own: SeriesFigures, base: Series | None = None) -> Series:
    """A depot's own series: from nothing, or as `base` with the figures in `own` in place of its own."""
    given = {field.name: value for field in fields(own) if (value := getattr(own, field.name)) is not None}
    if base is None:
        return complete_series(name, replace(own, sources=("depot",)))
    inherited = replace(base.known, sources=("depot", *base.sources))
    if given.keys() & {"curve", "rim_power_kw", "nameplate_power_kw"}:
        inherited = replace(inherited, curve=None, curve_of=None, rim_power_kw=None, nameplate_power_kw=None)
        if "curve" in given:
            inherited = replace(inherited, starting_force_kn=None, design_force_kn=None)
        else:
            inherited = replace(inherited, design_speed_kmh=None)
    elif base.curve_kind != "modelled" and (
        base.curve_kind == "scaled"
        or given.keys() & {"starting_force_kn", "design_speed_kmh", "design_force_kn"}
    ):
        inherited = replace(inherited, curve=None, curve_of=base.name)
    return complete_series(name, replace(inherited, **given), base)


def _check_ranges(known: SeriesFigures) -> None:
    def named(*names: str) -> dict[str, float | None]:
        return {name: getattr(known, name) for name in names}

    require_between(1, 400, **named("max_speed_kmh", "design_speed_kmh", "axles", "thermal_min"))
    require_between(1, 5000, **named("mass_t", "length_m", "design_force_kn", "starting_force_kn"))
    require_between(1, 50_000, **named("rim_power_kw", "nameplate_power_kw"))
    require_between(0, 1000, **named("payload_t", "shoe_kn_per_axle", "auxiliary_kwh_per_min"))
    require_between(0, 1000, **named("idle_kg_per_min", "yard_kg_per_min", "full_kg_per_min"))


def _force_curve(
    name: str, fill: _Filler, donor: Series | None, max_speed_kmh: float
) -> tuple[CurveKind, ForceCurve, tuple[float, float, float]]:
    """The curve, how it came about, and its starting force, design speed and design force."""
    known = fill.known
    if known.curve:
        curve = curves.tabulated_curve(name, known.curve)
        design_kmh = fill("design_speed_kmh", curves.design_speed_of(curve))
        design_kn = fill("design_force_kn", curves.force_at(curve, design_kmh))
        return "tabulated", curve, (fill("starting_force_kn", curve.forces_kn[0]), design_kmh, design_kn)
    if known.curve_of and donor:
        points = (
            fill("starting_force_kn", donor.starting_force_kn),
            fill("design_speed_kmh", donor.design_speed_kmh),
            fill("design_force_kn", donor.design_force_kn),
        )
        return "scaled", curves.scaled_curve(donor, *points), points
    power_kw = _rim_power_kw(name, known)
    starting_kn = fill("starting_force_kn", DEFAULT_ADHESION_KN_PER_T * (known.mass_t or 0))
    design_kn = curves.DESIGN_SHARE_OF_STARTING_FORCE * starting_kn
    if known.design_speed_kmh:
        design_kn = min(design_kn, power_kw * KMH_PER_M_S / known.design_speed_kmh)
    design_kn = fill("design_force_kn", design_kn)
    points = (starting_kn, fill("design_speed_kmh", power_kw * KMH_PER_M_S / design_kn), design_kn)
    return "modelled", curves.modelled_curve(*points, power_kw, max_speed_kmh), points


def _rim_power_kw(name: str, known: SeriesFigures) -> float:
    if known.rim_power_kw:
        return known.rim_power_kw
    if known.nameplate_power_kw:
        return curves.nameplate_rim_power_kw(known.nameplate_power_kw)
    if known.design_speed_kmh and known.design_force_kn:
        return known.design_speed_kmh * known.design_force_kn / KMH_PER_M_S
    raise TractionError(Finding("series_power_missing", name))


def _consumption(fill: _Filler, supply: str, axles: int, rim_power_kw: float) -> dict[str, Any]:
    if supply != "diesel":
        auxiliary = fill("auxiliary_kwh_per_min", AUXILIARY_KWH_PER_AXLE_MIN[supply] * axles)
        no_fuel = dict.fromkeys(("full_kg_per_min", "idle_kg_per_min", "yard_kg_per_min"), 0.0)
        return {"auxiliary_kwh_per_min": auxiliary, **no_fuel}
    full = fill("full_kg_per_min", FUEL_KG_PER_RIM_KWH * rim_power_kw / 60)
    return {
        "auxiliary_kwh_per_min": 0.0,
        "full_kg_per_min": full,
        "idle_kg_per_min": fill("idle_kg_per_min", IDLE_SHARE_OF_FULL_FUEL * full),
        "yard_kg_per_min": fill("yard_kg_per_min", YARD_SHARE_OF_FULL_FUEL * full),
    }


def _heating(known: SeriesFigures, donor: Series | None) -> MotorHeating | None:
    if known.thermal_min is None or known.overheat_limit_c is None:
        return None
    if known.heating:
        currents, overheats = zip(*sorted(known.heating), strict=True)
    elif donor and donor.heating:
        currents, overheats = donor.heating.currents_a, donor.heating.steady_overheats_c
    else:
        return None
    return MotorHeating(currents, overheats, known.thermal_min, known.overheat_limit_c)
