"""Estimates of memory. They follow from the records alone, so a retry spills alike."""

from __future__ import annotations

import contextlib
from collections import deque
from collections.abc import Collection, Iterable
from itertools import islice
from sys import getsizeof
from types import MemberDescriptorType
from typing import Any

from pyspark._hashing import SCALARS

# A dict's slot, with the room that it leaves empty and needs to grow.
ENTRY_BYTES = 80

_CONTAINERS = (tuple, list, set, frozenset, deque)
_SAMPLE = 32
_MOST_DEPTH = 8
_LONGEST_STRIDE = 1021


def size_of(value: Any, allowance: int = 256, depth: int = 0) -> int:
    """An object and what it holds. It looks at about as many objects as it is allowed."""
    size = getsizeof(value)
    if type(value) in SCALARS or value is None or depth == _MOST_DEPTH or callable(value):
        return size
    kind = type(value)
    parts: list[Collection[Any]]
    if kind in _CONTAINERS:
        parts = [value]
    # A subclass may hide or change any method, so only those of the built-in types are called.
    elif issubclass(kind, dict):
        parts = [dict.keys(value), dict.values(value)]
    elif issubclass(kind, _CONTAINERS):
        base: Any = next(base for base in _CONTAINERS if issubclass(kind, base))
        parts = [list(base.__iter__(value))]
    elif hasattr(kind, "nbytes") and isinstance(value.nbytes, int):
        return max(size, value.nbytes)
    else:
        parts = [_fields_of(value)]
        size += ENTRY_BYTES
    return size + sum(size_of_all(part, allowance // len(parts), depth + 1) for part in parts)


def _fields_of(value: object) -> list[Any]:
    kind = type(value)
    fields = list(dict.values(vars(value))) if kind.__dictoffset__ else []
    for base in kind.__mro__:
        for slot in vars(base).values() if "__slots__" in vars(base) else ():
            if isinstance(slot, MemberDescriptorType):
                with contextlib.suppress(AttributeError):
                    fields.append(slot.__get__(value, kind))
    return fields


def size_of_all(items: Collection[Any], allowance: int = 256, depth: int = 0) -> int:
    """The items, without what holds them."""
    if not items:
        return 0
    step = -(-len(items) // max(1, min(_SAMPLE, allowance)))
    sample: Iterable[Any]
    sample = items[::step] if type(items) is list else islice(items, 0, None, step)
    share = allowance * step // len(items)
    sizes = [size_of(item, share, depth) for item in sample]
    return sum(sizes) * len(items) // len(sizes)


class Intake:
    """Weighs records that are kept as they are, by the first of each stride."""

    def __init__(self, memory: int) -> None:
        self.size = 0
        self._memory = memory
        self._stride = 0

    def stride(self, record_size: int) -> int:
        """Counts a stride that starts with a record of this size, and returns its length."""
        fitting = self._memory // 32 // record_size
        self._stride = max(1, min(2 * self._stride + 1, fitting, _LONGEST_STRIDE))
        self.size += self._stride * record_size
        return self._stride


class TableGauge:
    """Watches a dict whose values may grow. Measuring walks the dict, so it is done rarely."""

    def __init__(self, table: dict[Any, Any], memory: int) -> None:
        self.stride = 1
        self._table = table
        self._memory = memory
        self._records = 0
        self._due = 1
        self._entry_size = 0
        self._recent: deque[Any] = deque(maxlen=16)

    def is_full(self, key: Any) -> bool:
        """After each stride, with one of its keys."""
        self._records += self.stride
        self._recent.append(key)
        entries = len(self._table)
        if self._records < self._due and entries * self._entry_size <= self._memory:
            return False
        size = self._measure()
        self._entry_size = size // entries
        until_full = (self._memory - size) * self._records // size
        wait = min(self._records, max(2 * entries, 1 << 16), max(until_full, self._records // 16))
        self._due = self._records + wait
        self.stride = max(1, min(wait, self._memory // 32 * self._records // size, _LONGEST_STRIDE))
        return size > self._memory

    def _measure(self) -> int:
        table = self._table
        sampled = size_of_all(table.keys()) + size_of_all(table.values())
        # A sample of the entries would miss the few that most records go to.
        busiest = sum(size_of(table.get(key)) for key in dict.fromkeys(self._recent))
        return len(table) * ENTRY_BYTES + max(sampled, busiest)
