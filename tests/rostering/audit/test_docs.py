from pathlib import Path

from depot.wording.audit import FINDINGS
from rostering.indicators import INDICATOR_DIGITS

DOCS = Path(__file__).parents[3] / "docs"


def test_manual_lists_every_rule_and_indicator():
    for page, names in (("audit.md", FINDINGS), ("indicators.md", INDICATOR_DIGITS)):
        text = (DOCS / page).read_text(encoding="utf-8")
        assert [name for name in names if f"`{name}`" not in text] == []
