"""A running job's line to its row: heartbeat and progress go out, a request to stop comes in."""

import logging
import math
import threading
import time
from typing import Self

from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from depot.jobs.queue import log
from depot.models import Job
from depot.wording.progress import describe_stage
from rostering.stop import Progress, Stop

logger = logging.getLogger(__name__)

BEAT_S = 0.5
QUIET_BEAT_S = 2.0  # with no news, spare the disk


class Monitor:
    """Solvers report from any thread and touch only memory; a thread of its own talks to the database."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._progress = Progress("", job.fraction)
        self._saved, self._saved_at = self._progress, time.monotonic()
        self._new_stages: list[str] = []
        self._stages = {""}
        self._stop_requested = threading.Event()
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._watch, name=f"job-{job.pk}", daemon=True)
        if job.stop_requested:
            self._stop_requested.set()
        self.stop = Stop(requested=self._stop_requested.is_set, listener=self._listen)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self._closed.set()
        self._thread.join()

    def own_row(self) -> QuerySet[Job]:
        """Empty once the job has ended, or has been taken from this worker."""
        return Job.objects.filter(pk=self.job.pk, state=Job.State.RUNNING, attempts=self.job.attempts)

    def _listen(self, progress: Progress) -> None:
        if progress.stage not in self._stages:
            self._stages.add(progress.stage)
            self._new_stages.append(progress.stage)
        best = {key: float(value) for key, value in progress.best.items() if math.isfinite(value)}
        fraction = min(1.0, max(self._progress.fraction, float(progress.fraction)))
        self._progress = Progress(progress.stage, fraction, self._progress.best | best)

    def _watch(self) -> None:
        closing = False
        while not closing:
            closing = self._closed.wait(BEAT_S)
            try:
                self._beat()
            except DatabaseError as error:
                logger.warning("Job %s missed a heartbeat: %s", self.job.pk, error)
                connection.close()
        connection.close()

    def _beat(self) -> None:
        if not self.own_row().filter(stop_requested=False).exists():
            self._stop_requested.set()
        progress = self._progress
        if progress == self._saved and time.monotonic() - self._saved_at < QUIET_BEAT_S:
            return
        is_own = self.own_row().update(
            heartbeat_at=timezone.now(),
            stage=progress.stage[:100],
            fraction=progress.fraction,
            best=progress.best,
        )
        self._saved, self._saved_at = progress, time.monotonic()
        while is_own and self._new_stages:
            self._log_stage(self._new_stages.pop(0))

    def _log_stage(self, stage: str) -> None:
        log(self.job, lambda: f"{describe_stage(stage)}…")
