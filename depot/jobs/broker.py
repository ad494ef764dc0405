"""The embedded broker: a Kombu transport in which a queue is a folder and a message a file.

Kombu's own `filesystem://` lets a worker read a half-written message, and needs pywin32 on Windows.
Here a message appears, and is taken, by a rename.
"""

import time
import uuid
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils.json import dumps, loads


class Channel(virtual.Channel):
    def _folder(self, queue: str) -> Path:
        folder = Path(self.connection.client.transport_options["folder"], queue)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def _messages(self, queue: str) -> list[Path]:
        return sorted(self._folder(queue).glob("*.message"))

    def _put(self, queue: str, message: Any, **_options: Any) -> None:
        draft = self._folder(queue) / f"{time.time_ns():020}-{uuid.uuid4().hex}.draft"
        try:
            draft.write_text(dumps(message), encoding="utf-8")
            draft.replace(draft.with_suffix(".message"))
        finally:
            draft.unlink(missing_ok=True)

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._messages(queue):
            taken = path.with_name(f"{uuid.uuid4().hex}.taken")
            try:
                path.rename(taken)
                return loads(taken.read_text(encoding="utf-8"))
            except (OSError, ValueError):  # another worker took it, or a power cut emptied it
                continue
            finally:
                taken.unlink(missing_ok=True)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))

    def _purge(self, queue: str) -> int:
        messages = self._messages(queue)
        for path in messages:
            path.unlink(missing_ok=True)
        return len(messages)


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "folder"
    polling_interval = 0.1
