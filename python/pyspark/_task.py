"""A worker's side of one partition: what it may ask of the JVM. Its other end is `WorkerRun`."""

from __future__ import annotations

import pickle
import struct
import threading
from collections.abc import Iterator
from typing import Any

from pyspark._link import BATCH, Link

Place = tuple[int, int]

_MORE = b"M"
_PULL = b"P"
_BROADCAST = b"V"
_PROPERTY = b"L"
_SPILL = b"S"
_UNSPILL = b"U"
_DONE = b"D"
_FAILED = b"F"

# Two operators usually run at once: one reads a shuffle, and one feeds the next.
_OPERATOR_SHARE = 0.4

_running: Task | None = None


def running() -> Task | None:
    """None on the driver."""
    return _running


def current() -> Task:
    if _running is None:
        raise RuntimeError("The task that this belongs to has ended.")
    return _running


class Task:
    """Thread-safe, since users' threads may read the task's records."""

    def __init__(self, link: Link, facts: bytes) -> None:
        self._link: Link | None = link
        self._lock = threading.RLock()
        self._spilled = 0
        split, inputs, memory, limit, directories, broadcasts, context = pickle.loads(facts)
        self.split: int = split
        self.inputs = [self._batches(index) for index in range(inputs)]
        self.operator_memory = int(memory * _OPERATOR_SHARE)
        self.memory_limit: int = limit
        self.file_directories: list[str] = directories
        self.broadcasts: list[int] = broadcasts
        self.context: list[int] = context
        self.accumulated: dict[int, Any] = {}

    def begin(self) -> None:
        global _running
        _running = self

    def end(self, failed: bool, report: bytes) -> None:
        global _running
        with self._lock:
            self._open_link().send(_FAILED if failed else _DONE, report)
            self._link = None
            _running = None

    def _open_link(self) -> Link:
        if self._link is None:
            raise RuntimeError("The task that these records belong to has ended.")
        return self._link

    def _ask(self, tag: bytes, body: bytes) -> tuple[bytes, list[bytes], bytes]:
        with self._lock:
            link = self._open_link()
            link.send(tag, body)
            return link.receive()

    def _batches(self, index: int) -> Iterator[bytes]:
        tag = _MORE
        while tag == _MORE:
            tag, batches, _ = self._ask(_PULL, struct.pack(">i", index))
            yield from batches

    def emit(self, batch: bytes) -> None:
        with self._lock:
            self._open_link().send(BATCH, batch)

    def broadcast(self, number: int) -> bytes:
        return b"".join(self._ask(_BROADCAST, struct.pack(">q", number))[1])

    def local_property(self, key: str) -> str | None:
        value: str | None = pickle.loads(self._ask(_PROPERTY, key.encode())[2])
        return value

    def spill(self, batch: bytes) -> Place:
        """Has the JVM keep a batch on disk until the task ends."""
        with self._lock:
            self._open_link().send(_SPILL, batch)
            self._spilled += len(batch)
            return self._spilled - len(batch), len(batch)

    def unspill(self, place: Place) -> bytes:
        return self._ask(_UNSPILL, struct.pack(">qi", *place))[2]
