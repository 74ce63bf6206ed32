"""Folds each key's values, in their order, into one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from pyspark import _task
from pyspark._operators.sizes import TableGauge
from pyspark._operators.spills import FAN_OUT, MOST_SPLITS, Buckets

Table = dict[Any, Any]


class Fold(NamedTuple):
    """Without `create`, a key's first value is its first result."""

    create: Callable[[Any], Any] | None
    merge: Callable[[Any, Any], Any]

    def into(self, table: Table, pairs: Iterable[Any]) -> None:
        create, merge = self
        for key, value in pairs:
            if key in table:
                table[key] = merge(table[key], value)
            elif create is None:
                table[key] = value
            else:
                table[key] = create(value)

    def fill(self, table: Table, pairs: Iterator[Any]) -> bool:
        """Returns whether it stopped because the table is full. A single key cannot be split."""
        gauge = TableGauge(table, _task.current().operator_memory)
        for key, value in pairs:
            self.into(table, ((key, value),))
            self.into(table, islice(pairs, gauge.stride - 1))
            if gauge.is_full(key) and len(table) > 1:
                return True
        return False


def aggregate(fold: Fold, split: int, pairs: Iterator[Any]) -> Iterable[Any]:
    """One pair for each key. `create` runs once for a key, however little memory there is."""
    return _entries(_complete_tables(fold, {}, pairs, 0))


def reduce_partly(fold: Fold, split: int, pairs: Iterator[Any]) -> Iterable[Any]:
    """For the map side of a reduction, which need not spill: a key may come out again."""
    return _entries(_partial_tables(fold, pairs))


def _entries(tables: Iterator[Table]) -> Iterable[Any]:
    return chain.from_iterable(table.items() for table in tables)


def _partial_tables(fold: Fold, pairs: Iterator[Any]) -> Iterator[Table]:
    table: Table = {}
    more = True
    while more:
        more = fold.fill(table, pairs)
        yield table
        table.clear()


def _complete_tables(fold: Fold, table: Table, pairs: Iterator[Any], depth: int) -> Iterator[Table]:
    if depth == MOST_SPLITS:
        fold.into(table, pairs)
    elif fold.fill(table, pairs):
        results = Buckets(depth, table.items())
        table.clear()
        rest = Buckets(depth, pairs)
        for bucket in range(FAN_OUT):
            table.update(results.read(bucket))
            yield from _complete_tables(fold, table, rest.read(bucket), depth + 1)
        return
    yield table
    table.clear()
