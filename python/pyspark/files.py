"""The files that came with `addFile`, `--files` or `--archives`."""

from __future__ import annotations

import os

from pyspark import _task
from pyspark.context import SparkContext
from pyspark.errors import PySparkRuntimeError

__all__ = ["SparkFiles"]


class SparkFiles:
    """On the driver and in tasks."""

    @classmethod
    def get(cls, filename: str) -> str:
        """The absolute path of a file, by its name."""
        paths = [os.path.abspath(os.path.join(root, filename)) for root in _directories()]
        return next(filter(os.path.exists, paths), paths[0])

    @classmethod
    def getRootDirectory(cls) -> str:
        return _directories()[0]


def _directories() -> list[str]:
    if (task := _task.running()) is not None:
        return task.file_directories
    context = SparkContext._active_spark_context
    if context is None:
        raise PySparkRuntimeError("SparkFiles needs a SparkContext. Make one first.")
    return context._file_directories()
