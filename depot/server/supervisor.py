"""Keeps the workers and the beat of `oborot serve` running, and stops them."""

import logging
import os
import subprocess
import sys
import time
import uuid

from depot.jobs.sweep import hand_back, recover
from depot.models import Job

logger = logging.getLogger(__name__)

RESTART_PAUSE_S = 5.0  # between two starts, so that a child that cannot start does not spin


class Child:
    def __init__(self, role: str) -> None:
        self.role = role
        self.name = f"{role}-{uuid.uuid4().hex[:8]}"
        self.started_at = time.monotonic()
        self.process = subprocess.Popen(
            # -P: a folder named `depot` in the working directory must not stand in for the package.
            [sys.executable, "-P", "-m", "depot.server.child", role],
            stdin=subprocess.PIPE,
            env=os.environ | {"OBOROT_WORKER_NAME": self.name},
            # Ctrl-C goes to the parent alone, which ends its children in order.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def stop(self) -> None:
        self.process.kill()  # a job writes only in its last transaction, so nothing is left half done
        self.process.communicate()


class Supervisor:
    def __init__(self, worker_count: int) -> None:
        roles = ["worker"] * worker_count + ["beat"] if worker_count else []
        self.children = [Child(role) for role in roles]

    def replace_dead(self) -> None:
        for index, child in enumerate(self.children):
            if child.process.poll() is None or time.monotonic() - child.started_at < RESTART_PAUSE_S:
                continue
            logger.warning(
                "The %s ended with status %s and is restarted", child.role, child.process.returncode
            )
            child.stop()
            self.children[index] = Child(child.role)
            recover(Job.objects.filter(worker=child.name))

    def stop(self) -> None:
        for child in self.children:
            child.stop()
        hand_back(Job.objects.filter(worker__in=[child.name for child in self.children]))
