"""Threads whose jobs keep the job group and other properties of the thread that started them."""

from __future__ import annotations

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from pyspark.context import SparkContext

T = TypeVar("T")

__all__ = ["InheritableThread", "inheritable_thread_target"]


def inheritable_thread_target(f: Callable[..., T]) -> Callable[..., T]:
    """Wraps a function to run with the properties that this thread has now."""
    context = SparkContext._active_spark_context
    if context is None:
        return f
    state = context._engine.thread
    inherited = dict(state.properties)

    @functools.wraps(f)
    def inheriting(*args: Any, **kwargs: Any) -> T:
        state.properties = dict(inherited)
        return f(*args, **kwargs)

    return inheriting


class InheritableThread(threading.Thread):
    def __init__(self, target: Callable[..., Any], *args: Any, **kwargs: Any) -> None:
        super().__init__(None, target, *args, **kwargs)

    def start(self) -> None:
        self.run = inheritable_thread_target(self.run)  # type: ignore[assignment]
        super().start()
