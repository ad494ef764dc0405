"""A worker or the beat of `oborot serve`: `python -m depot.server.child worker|beat`."""

import os
import sys
import threading
import time
import warnings

from celery.exceptions import SecurityWarning

from depot.celery import app


def _end_with_parent() -> None:
    """The parent holds the other end of the standard input, which closes however the parent ends."""
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        # There, a blocked read of this pipe would hang the loading of any DLL.
        try:
            while True:
                _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0))
                time.sleep(0.2)
        except OSError:
            pass
    else:
        os.read(0, 1)
    os._exit(0)


def main(role: str) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # A worker has the rights of whoever started the site, and takes only JSON from that user's own broker.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    if role == "beat":
        app.conf.update(CELERY_IMPORTS=())  # it only sends names, and need not load the solvers
        app.start(["--quiet", "beat"])
    else:
        # The solo pool is the one that runs on Windows too.
        app.start(["--quiet", "worker", "--pool=solo", "--without-gossip", "--without-mingle"])


if __name__ == "__main__":
    main(sys.argv[1])
