"""Records on disk."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from pyspark import _batches, _task
from pyspark._hashing import portable_hash
from pyspark._operators.sizes import size_of

FAN_OUT = 32

# Keys that are still together after so many splits have one hash, and will never part.
MOST_SPLITS = 5

# So many batches fit in an operator's memory, even if unpickling makes them ten times as large.
MOST_OPEN_BATCHES = 64


class SpilledList:
    """Grows at its end, and can be read any number of times while its task runs."""

    def __init__(self) -> None:
        self._task = _task.current()
        self._target = min(
            _batches.TARGET_BYTES, self._task.operator_memory // MOST_OPEN_BATCHES // 10
        )
        self._places: list[_task.Place] = []
        self._spilled = 0
        self._tail: list[Any] = []
        self._room = 0

    def append(self, record: Any) -> None:
        self._tail.append(record)
        if len(self._tail) > self._room:
            self._room = min(4096, 10 * self._target // size_of(record))
            if len(self._tail) > self._room:
                self.extend(())

    def extend(self, records: Iterable[Any]) -> None:
        """Writes all that is in memory."""
        tail, self._tail = self._tail, []
        for batch in _batches.encode(chain(tail, records), self._target):
            self._places.append(self._task.spill(batch))
            self._spilled += _batches.count_of(batch)

    def __len__(self) -> int:
        return self._spilled + len(self._tail)

    def __iter__(self) -> Iterator[Any]:
        if not self._places:
            return iter(self._tail)
        return chain(_batches.decode(map(self._task.unspill, self._places)), self._tail)


class Buckets:
    """Pairs, split by their keys' hashes. Each key's values keep their order."""

    def __init__(self, depth: int, pairs: Iterable[Any]) -> None:
        self._task = _task.current()
        self._places: list[list[_task.Place]] = [[] for _ in range(FAN_OUT)]

        def bucket_of(key: Any) -> int:
            # The keys of one partition, or of one bucket, agree in the low bits of the last hash.
            return hash((portable_hash(key), depth)) >> 16

        for bucket, batch in _batches.deal(pairs, FAN_OUT, bucket_of, self._task.operator_memory):
            self._places[bucket].append(self._task.spill(batch))

    def read(self, bucket: int) -> Iterator[Any]:
        return _batches.decode(map(self._task.unspill, self._places[bucket]))
