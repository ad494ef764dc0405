"""The work of a calculation's job. One that splits ends its turn, and is queued again after its last part."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from django.utils.translation import gettext as _
from pydantic_core import to_jsonable_python

from depot import limits
from depot.calculations import Calculation, Request, get_calculation, parse_parameters
from depot.document import dump_document
from depot.jobs.queue import finish, log, wake
from depot.language import in_each_language
from depot.models import CalculationResult, Job
from depot.models.results import ResultContent
from depot.store.scenarios import checked
from rostering.stop import Stop


def calculate(job: Job, stop: Stop) -> Callable[[], None]:
    calculation, request = _request(job, stop)
    if calculation.split:
        outputs = tuple(job.parts.order_by("pk").values_list("output", flat=True))
        if not outputs and (parts := calculation.split(request)):
            return partial(_fan_out, job, parts)
        request = replace(request, parts=outputs)
    result = calculation.compute(request)
    stop.report("reports", 0.95)
    contents = in_each_language(
        lambda: {
            "document": dump_document(calculation.present(result)),
            "proposals": to_jsonable_python(calculation.propose(result), fallback=str),
        }
    )
    return partial(_save, job, contents)


def calculate_part(job: Job, stop: Stop) -> Callable[[], None]:
    calculation, request = _request(Job.objects.get(parts=job), stop)
    assert calculation.compute_part, "a calculation that splits must compute its parts"
    return partial(finish, job, Job.State.DONE, output=calculation.compute_part(request, job.parameters))


def _request(job: Job, stop: Stop) -> tuple[Calculation[Any], Request]:
    calculation = get_calculation(job.calculation)
    scenario, plan = checked(job.input_scenario), job.base_plan.plan if job.base_plan else None
    parameters = parse_parameters(calculation, job.parameters["values"], scenario, plan)
    return calculation, Request(scenario, parameters, plan, stop.within(limits.MAX_TIME_LIMIT_S))


def _fan_out(job: Job, parts: list[dict[str, Any]]) -> None:
    children = Job.objects.bulk_create(
        Job(
            depot_id=job.depot_id,
            scenario_id=job.scenario_id,
            kind=Job.Kind.PART,
            titles=job.titles,
            calculation=job.calculation,
            parent=job,
            parameters=part,
            stop_requested=job.stop_requested,
        )
        for part in parts
    )
    Job.objects.filter(pk=job.pk).update(state=Job.State.WAITING, stage="variants", fraction=0.0)
    log(job, lambda: _("Parts shared among the workers: {count}.").format(count=len(parts)))
    wake(*(child.pk for child in children))


def _save(job: Job, contents: dict[str, Any]) -> None:
    assert job.scenario, "deleting a scenario cancels its jobs"
    result = CalculationResult.objects.create(
        depot_id=job.depot_id,
        scenario=job.scenario,
        plan=job.base_plan,
        job=job,
        calculation=job.calculation,
        titles=job.titles,
        parameters=job.parameters["values"],
        scenario_fingerprint=job.parameters["fingerprint"],
        created_by=job.created_by,
    )
    ResultContent.objects.bulk_create(
        ResultContent(result=result, language=language, packed=packed)
        for language, packed in contents.items()
    )
    finish(job, Job.State.DONE)
