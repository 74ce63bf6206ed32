"""The actions that bring records, or what they fold into, to the driver."""

from __future__ import annotations

import functools
import heapq
import math
import random
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from pyspark import _batches
from pyspark._hashing import portable_hash
from pyspark._operators import sampling, steps
from pyspark._operators.aggregation import Fold
from pyspark._rdd.pairs import Merge, Pairs
from pyspark.errors import PySparkRuntimeError

T = TypeVar("T")
U = TypeVar("U")

# How much further each round of `take` may look than all the rounds before it.
_TAKE_GROWTH = 4


class Actions(Pairs[T]):
    def _run(self, partitions: Iterable[int] | None, effects: bool = False) -> tuple[list[T], int]:
        """The records, and a number on which two jobs agree if they saw the same map outputs."""
        chosen = None if partitions is None else [int(partition) for partition in partitions]
        rollbacks, batches = self._engine.job("run", self._node, chosen, effects)
        batches.reverse()
        return list(_batches.decode(batches.pop() for _ in range(len(batches)))), rollbacks

    def collect(self) -> list[T]:
        return self._run(None)[0]

    def collectWithJobGroup(
        self, groupId: str, description: str, interruptOnCancel: bool = False
    ) -> list[T]:
        self.ctx.setJobGroup(groupId, description, interruptOnCancel)
        return self.collect()

    def collectAsMap(self) -> dict[Any, Any]:
        return dict(self.collect())  # type: ignore[arg-type]

    def toLocalIterator(self, prefetchPartitions: bool = False) -> Iterator[T]:
        """Runs a job for each partition, when its records are wanted."""
        # The functions are pickled now, with the values that their variables have now.
        return self._over([self._node])._partition_by_partition()

    def _partition_by_partition(self) -> Iterator[T]:
        seen = None
        for partition in range(self.getNumPartitions()):
            records, rollbacks = self._run([partition])
            if seen not in (None, rollbacks):
                raise PySparkRuntimeError(
                    "A stage gave other output when it was recomputed after a failure, and"
                    " toLocalIterator has already returned rows of the old output. Make the stage"
                    " deterministic (seed what is random), or checkpoint the RDD first."
                )
            seen = rollbacks
            yield from records

    def foreach(self, f: Callable[[T], object]) -> None:
        self.map(f).foreachPartition(steps.count)

    def foreachPartition(self, f: Callable[[Iterator[T]], object]) -> None:
        def run(split: int, records: Iterator[T]) -> Iterable[Any]:
            result = f(records)
            # A generator does nothing until it is read.
            if isinstance(result, Iterator):
                steps.count(result)
            return ()

        self.mapPartitionsWithIndex(run)._run(None, effects=True)

    def count(self) -> int:
        return sum(self._summarized(steps.count).collect())

    def take(self, num: int) -> list[T]:
        """Computes only as many partitions as it needs."""
        taken: list[T] = []
        total = self.getNumPartitions()
        scanned = seen = 0
        while len(taken) < num and scanned < total:
            likely = int(1.5 * num * scanned / len(taken)) - scanned if taken else total
            end = min(total, scanned + max(1, min(likely, _TAKE_GROWTH * scanned)))
            left = min(math.ceil(num) - len(taken), sys.maxsize)
            heads = self._streamed(lambda records: islice(records, left))
            found, rollbacks = heads._run(range(scanned, end))
            if scanned and rollbacks != seen:
                # The earlier rounds read map outputs that have since been replaced.
                taken, scanned = [], 0
            else:
                taken += found[:left]
                scanned, seen = end, rollbacks
        return taken

    def first(self) -> T:
        for record in self.take(1):
            return record
        raise ValueError("RDD is empty")

    def isEmpty(self) -> bool:
        return not self.take(1)

    def top(self, num: int, key: Callable[[T], Any] | None = None) -> list[T]:
        return self._select(functools.partial(heapq.nlargest, num, key=key))

    def takeOrdered(self, num: int, key: Callable[[T], Any] | None = None) -> list[T]:
        if num < 0:
            raise ValueError("top N cannot be negative.")
        return self._select(functools.partial(heapq.nsmallest, num, key=key))

    def _select(self, best: Callable[[Iterable[Any]], list[Any]]) -> list[T]:
        return best(self._streamed(best).collect())

    def takeSample(self, withReplacement: bool, num: int, seed: int | None = None) -> list[T]:
        if num < 0:
            raise ValueError("Sample size cannot be negative.")
        total = self.count() if num else 0
        if total == 0:
            return []
        generator = random.Random(seed)
        if num >= total and not withReplacement:
            records = self.collect()
        else:
            fraction = sampling.fraction_for(num, total, withReplacement)
            while len(records := self.sample(withReplacement, fraction, seed).collect()) < num:
                seed = generator.randint(0, sys.maxsize)
        generator.shuffle(records)
        return records[:num]

    def reduce(self, f: Callable[[T, T], T]) -> T:
        partials: list[T] = self._streamed(functools.partial(_reduced, f)).collect()
        if not partials:
            raise ValueError("Can not reduce() empty RDD")
        return functools.reduce(f, partials)

    def fold(self, zeroValue: T, op: Callable[[T, T], T]) -> T:
        return self.aggregate(zeroValue, op, op)

    def aggregate(self, zeroValue: U, seqOp: Callable[[U, T], U], combOp: Callable[[U, U], U]) -> U:
        """The zero starts each partition, and then their merge."""
        partials = self._summarized(lambda records: functools.reduce(seqOp, records, zeroValue))
        return functools.reduce(combOp, partials.collect(), zeroValue)

    def treeReduce(self, f: Callable[[T, T], T], depth: int = 2) -> T:
        partials: list[T] = self._streamed(functools.partial(_reduced, f))._narrowed(f, depth)
        if not partials:
            raise ValueError("Cannot reduce empty RDD.")
        return functools.reduce(f, partials)

    def treeAggregate(
        self, zeroValue: U, seqOp: Callable[[U, T], U], combOp: Callable[[U, U], U], depth: int = 2
    ) -> U:
        folded = self._summarized(lambda records: functools.reduce(seqOp, records, zeroValue))
        return functools.reduce(combOp, folded._narrowed(combOp, depth) or [zeroValue])

    def _narrowed(self, merge: Merge, depth: int) -> list[T]:
        """Merges the partitions' values in rounds, for as long as a round saves the driver work."""
        if depth < 1:
            raise ValueError(f"Depth cannot be smaller than 1 but got {depth}.")
        current = self._this
        width: float = self.getNumPartitions()
        fan_in = max(2, math.ceil(width ** (1 / depth)))
        while width > fan_in + width / fan_in:
            width /= fan_in
            keyed = current._then(functools.partial(_keyed_by_partition, int(width)))
            current = keyed.reduceByKey(merge, int(width)).values()
        return current.collect()

    def countByValue(self) -> dict[T, int]:
        counts: dict[T, int] = defaultdict(int)
        for value, count in self._streamed(lambda all: Counter(all).items()).collect():
            counts[value] += count
        return counts

    def countByKey(self) -> dict[Any, int]:
        return self.keys().countByValue()

    def reduceByKeyLocally(self, func: Merge) -> dict[Any, Any]:
        def reduced(pairs: Iterable[Any]) -> dict[Any, Any]:
            table: dict[Any, Any] = {}
            Fold(None, func).into(table, pairs)
            return table

        return reduced(self._streamed(lambda pairs: reduced(pairs).items()).collect())

    def lookup(self, key: Any) -> list[Any]:
        """Reads one partition, if the driver can tell which one has the key."""
        pairs: Any = self
        values = pairs.filter(lambda pair: pair[0] == key).values()
        partitioner = self.partitioner
        if partitioner is None or not partitioner.numPartitions:
            return list(values.collect())
        if self.ctx._hashes_as_workers or (
            partitioner.partitionFunc is portable_hash and type(key) is int
        ):
            return list(values._run([partitioner(key)])[0])
        return list(values.collect())


def _reduced(f: Merge, records: Iterator[Any]) -> Iterable[Any]:
    """Nothing for an empty partition."""
    return [functools.reduce(f, records, first) for first in islice(records, 1)]


def _keyed_by_partition(groups: int, split: int, records: Iterator[Any]) -> Iterable[Any]:
    return ((split % groups, record) for record in records)
