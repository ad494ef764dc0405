"""Words for the findings and workings of the indicators."""

from depot.language import Text

FINDINGS: dict[str, Text] = {}
WORKINGS: dict[str, Text] = {}
UNITS: dict[str, Text] = {}
