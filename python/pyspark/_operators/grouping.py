"""Gathers each key's values from one or more inputs, and joins them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat
from typing import Any

from pyspark import _batches, _task
from pyspark._operators.sizes import ENTRY_BYTES, Intake, size_of
from pyspark._operators.spills import FAN_OUT, MOST_SPLITS, Buckets, SpilledList
from pyspark.resultiterable import ResultIterable

# For each input, the values of some keys. No other set of tables has those keys.
Tables = list[dict[Any, Any]]

_LIST_BYTES = 88
_SLOT_BYTES = 9

# A key with one in so many of the values would fill its bucket again.
_DOMINANT = 8


def group(split: int, pairs: Iterator[Any]) -> Iterable[Any]:
    for (table,) in _gather([pairs], 0):
        for key, values in table.items():
            yield key, ResultIterable(values)


def cogroup(inputs: list[Iterator[bytes]]) -> Iterable[Any]:
    for tables in _gather(list(map(_batches.decode, inputs)), 0):
        for key in dict.fromkeys(chain.from_iterable(tables)):
            yield key, tuple([ResultIterable(table.get(key) or []) for table in tables])


def join(keep_left: bool, keep_right: bool, inputs: list[Iterator[bytes]]) -> Iterable[Any]:
    unmatched = (None,) if keep_left else ()
    for left, right in _gather(list(map(_batches.decode, inputs)), 0):
        for key, values in left.items():
            if others := right.get(key, unmatched):
                for value in values:
                    for other in others:
                        yield key, (value, other)
        if keep_right:
            for key, others in right.items():
                if key not in left:
                    for other in others:
                        yield key, (None, other)


def _gather(sides: list[Iterator[Any]], depth: int) -> Iterator[Tables]:
    tables: Tables = [defaultdict(list) for _ in sides]
    if _fill(tables, sides, depth < MOST_SPLITS):
        yield from _split(tables, sides, depth)
    else:
        yield tables
        for table in tables:
            table.clear()


def _fill(tables: Tables, sides: list[Iterator[Any]], may_stop: bool) -> bool:
    """Returns whether it stopped because the tables are full."""
    memory = _task.current().operator_memory
    size = 0
    for table, pairs in zip(tables, sides):
        intake = Intake(memory)
        for key, value in pairs:
            entries = len(table)
            table[key].append(value)
            key_size = size_of(key) + ENTRY_BYTES + _LIST_BYTES
            value_size = size_of(value) + _SLOT_BYTES
            stride = intake.stride(key_size + value_size)
            for key, value in islice(pairs, stride - 1):
                table[key].append(value)
            size += stride * value_size + (len(table) - entries) * key_size
            if size > memory and may_stop:
                return True
    return False


def _split(tables: Tables, sides: list[Iterator[Any]], depth: int) -> Iterator[Tables]:
    least = sum(sum(map(len, table.values())) for table in tables) / _DOMINANT
    dominant = {key for table in tables for key, values in table.items() if len(values) >= least}
    lifted: Tables = [{} for _ in sides]
    buckets = [
        Buckets(depth, _lift(chain(_drain(table), pairs), dominant, own))
        for table, pairs, own in zip(tables, sides, lifted)
    ]
    yield lifted
    for bucket in range(FAN_OUT):
        yield from _gather([side.read(bucket) for side in buckets], depth + 1)


def _drain(table: dict[Any, Any]) -> Iterator[Any]:
    for key, values in table.items():
        yield from zip(repeat(key), values)
    table.clear()


def _lift(pairs: Iterator[Any], keys: set[Any], lifted: dict[Any, Any]) -> Iterator[Any]:
    """Takes the values of some keys out, into lists of their own on disk."""
    for key, value in pairs:
        if key not in keys:
            yield key, value
        else:
            if key not in lifted:
                lifted[key] = SpilledList()
            lifted[key].append(value)
