"""`oborot serve`: the site in this process, with its workers and its beat as children."""

import ipaddress
import logging
import os
import signal
import socket
import threading
import time
from contextlib import ExitStack, suppress
from importlib import import_module

import waitress
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, close_old_connections
from django.utils import translation
from django.utils.translation import gettext as _

from depot import limits
from depot.jobs.sweep import recover, repeat_wake_ups
from depot.models import Job
from depot.refusals import Refused
from depot.server.accounts import FIRST_USER, create_first_user
from depot.server.demo import first_demo_job, load_demo, start_demo_studies
from depot.server.startup import migrate, sole_use_of_folder
from depot.server.supervisor import Supervisor
from depot.wording.errors import INPUT_ERRORS

logger = logging.getLogger(__name__)

THREADS = 8
TICK_S = 0.5


def serve(host: str, port: int, worker_count: int, demo: bool) -> None:
    with ExitStack() as stack:
        if not settings.IS_SERVER:
            stack.enter_context(sole_use_of_folder())
        listener = _listen(host, port)
        address = settings.SITE_URL or _address(listener)
        stop = _stop_on_signals()
        if copy := migrate():
            _say(_("The database is upgraded. A copy of the old one is at {path}.").format(path=copy))
        os.environ["OBOROT_URL"] = address  # for the links in the workers' mail
        supervisor = _start_children(worker_count)
        stack.callback(supervisor.stop)
        import_module(settings.ROOT_URLCONF)  # the first visitor need not wait for this
        _start_site(listener)
        _greet(address, create_first_user())
        if demo:
            with translation.override(settings.LANGUAGE_CODE):
                load_demo()
        import_module("depot.charts.plot.figure")  # nor the first comparison for matplotlib
        _watch(supervisor, stop, demo)
    _say(_("Oborot has stopped."))


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        message = _("Cannot listen on {host}, port {port}: {cause}. Choose another with --port.")
        cause = str(error).partition(" (while")[0]  # the rest repeats the address
        raise ValidationError(message.format(host=host, port=port, cause=cause)) from None


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    address = ipaddress.ip_address(host)
    host = "127.0.0.1" if address.is_unspecified else f"[{host}]" if address.version == 6 else host
    return f"http://{host}:{port}"


def _stop_on_signals() -> list[int]:
    """The signals received so far. A handler must take no lock, so this is not an Event."""
    received: list[int] = []
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):  # under nohup
            signal.signal(number, lambda number, _frame: received.append(number))
    return received


def _start_children(worker_count: int) -> Supervisor:
    if not settings.IS_SERVER and not settings.REDIS_URL:
        # The folder is this process's alone, so whatever was running has lost its worker.
        recover(Job.objects.all())
    repeat_wake_ups(0)
    return Supervisor(worker_count)


def _start_site(listener: socket.socket) -> None:
    proxy = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    server = waitress.create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=THREADS,
        connection_limit=500,
        ident="Oborot",
        # Twice the limit, so that most uploads that are too large get the site's own explanation.
        max_request_body_size=2 * limits.MAX_FEED_BYTES,
        **(proxy if settings.HTTPS else {}),
    )
    threading.Thread(target=server.run, name="site", daemon=True).start()


def _greet(address: str, password: str | None) -> None:
    _say(_("Oborot is at {address}/").format(address=address))
    command = "oborot password" if settings.IS_SERVER else f'oborot password --data "{settings.DATA_DIR}"'
    if password:
        _say(_("User: {name}").format(name=FIRST_USER))
        _say(_("Password: {password}").format(password=password))
        _say(_("The password is shown only this once. `{command}` makes a new one.").format(command=command))
    else:
        _say(_("If you have lost your password, `{command}` makes a new one.").format(command=command))
    if not settings.IS_SERVER:
        _say(_("Data folder: {folder}").format(folder=settings.DATA_DIR))
    _say(_("Press Ctrl-C to stop."))


def _watch(supervisor: Supervisor, stop: list[int], demo: bool) -> None:
    demo_job = first_demo_job() if demo else None
    if demo_job and not demo_job.is_finished:
        _say(_("The demo depot is being planned…"))
    while not stop:
        time.sleep(TICK_S)
        try:
            supervisor.replace_dead()
            if demo_job and (job := first_demo_job()) and job.is_finished:
                demo_job = None
                _say(_("The demo plan is ready.") if job.plan else job.log[-1][1])
                start_demo_studies(job)
        except (*INPUT_ERRORS, Refused) as error:
            logger.warning("The demo's studies were not started: %s", error)
        except DatabaseError as error:
            logger.warning("The database is out of reach: %s", error)
            close_old_connections()


def _say(line: str) -> None:
    with suppress(OSError):  # the terminal may be gone
        print(line, flush=True)
