"""A scenario from a GTFS feed."""

from depot.scenario.gtfs.importing import DEFAULT_TURN_MIN, RAIL_ROUTE_TYPES, import_gtfs

__all__ = ["DEFAULT_TURN_MIN", "RAIL_ROUTE_TYPES", "import_gtfs"]
