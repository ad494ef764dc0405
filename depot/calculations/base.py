"""What a calculation is. One definition gives it a form, a job, an API route, a command and downloads."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

from django import forms

from depot.document import Document
from depot.language import Text
from depot.pipeline import Plan
from depot.scenario import Change, Scenario
from rostering.stop import Stop

R = TypeVar("R")


class CalculationForm(forms.Form):
    """A calculation's parameters. A field that is left out takes its `initial`.

    Subclasses fill their choices and initial values from the scenario in `prepare`. Values are plain text,
    numbers and lists, so that they can be stored; a pasted or uploaded table is the text of a `Textarea`.
    """

    def __init__(self, *args: Any, scenario: Scenario, plan: Plan | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.scenario = scenario
        self.plan = plan
        self.prepare()

    def prepare(self) -> None:
        """Adapt the fields to `self.scenario` and `self.plan`."""


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    parameters: dict[str, Any]  # the form's cleaned data
    plan: Plan | None = None
    stop: Stop = field(default_factory=Stop)
    parts: tuple[dict[str, Any], ...] = ()  # what `compute_part` gave, in the order of `split`


@dataclass(frozen=True)
class Proposal:
    """Changes to the scenario that a result suggests, ready to be tried as a variant or applied."""

    title: str
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class Calculation(Generic[R]):
    """`compute` runs once and knows no language; `present` and `propose` run once for each language.

    With `split`, the work is first cut into parts, plain JSON, that any worker may give to `compute_part`.
    """

    slug: str
    title: Text
    summary: Text
    group: Literal["traction", "turnaround", "crews", "study"]
    form: type[CalculationForm]
    compute: Callable[[Request], R]
    present: Callable[[R], Document]
    needs_plan: bool = False
    propose: Callable[[R], tuple[Proposal, ...]] = lambda _result: ()
    split: Callable[[Request], list[dict[str, Any]]] | None = None
    compute_part: Callable[[Request, dict[str, Any]], dict[str, Any]] | None = None
