"""Hashes that are the same in every worker of an application."""

from __future__ import annotations

import builtins
import sys
import threading
from typing import Any

# With one PYTHONHASHSEED, Python's own hash of these is the same everywhere.
SCALARS = frozenset({str, int, float, bytes, bool})

_native_hash = hash
_replacing = threading.RLock()
_NONE_HASH_SINCE_3_12 = 0xFCA86420
_NONE_HASH_IS_ITS_ADDRESS = sys.version_info < (3, 12)


def portable_hash(x: Any) -> int:
    """The hash by which PySpark places a key."""
    if type(x) in SCALARS:
        return hash(x)
    if x is None:
        return 0
    if not isinstance(x, tuple):
        return _hash_of_object(x)
    mixed = 0x345678
    for item in x:
        part = hash(item) if type(item) in SCALARS else portable_hash(item)
        mixed = (mixed ^ part) * 1000003 & sys.maxsize
    return mixed ^ len(x)


def _hash_of_object(key: object) -> int:
    """A class's own `__hash__` nearly always calls `hash` on its fields, which may hold None."""
    if not _NONE_HASH_IS_ITS_ADDRESS:
        return _hash_without_addresses(key) if isinstance(key, (type, frozenset)) else hash(key)
    thread = threading.get_ident()

    def in_this_thread(value: object) -> int:
        # Another thread may be filling a dict, whose keys' hashes must not change.
        if threading.get_ident() == thread:
            return _hash_without_addresses(value)
        return _native_hash(value)

    with _replacing:
        before = builtins.hash
        builtins.hash = in_this_thread  # type: ignore[assignment]
        try:
            return _hash_without_addresses(key)
        finally:
            builtins.hash = before


class _Hashed:
    """Takes an item's place in a tuple or a set, whose hash depends only on its items' hashes."""

    __slots__ = ("value",)

    def __init__(self, item: object) -> None:
        self.value = _hash_without_addresses(item)

    def __hash__(self) -> int:
        return self.value


def _hash_without_addresses(value: Any) -> int:
    """Python's own hash, except that of None and of a class, at any depth."""
    if value is None:
        return _NONE_HASH_SINCE_3_12
    method: object = type(value).__hash__
    if method is tuple.__hash__:
        return _native_hash(
            tuple([item if type(item) in SCALARS else _Hashed(item) for item in value])
        )
    if method is frozenset.__hash__:
        return _native_hash(frozenset(map(_Hashed, value)))
    if isinstance(value, type):
        return _native_hash(value.__name__)
    return _native_hash(value)
