"""Words the libraries' typed records in the active language."""

from depot.wording.records import describe_finding, word_unit, word_working

__all__ = ["describe_finding", "word_unit", "word_working"]
