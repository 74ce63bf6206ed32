"""The resilient distributed dataset."""

from __future__ import annotations

from typing import Any, NoReturn, TypeVar

from pyspark._hashing import portable_hash
from pyspark._missing import refuse
from pyspark._rdd.lineage import Partitioner
from pyspark._rdd.saves import Saves
from pyspark._rdd.statistics import BoundedFloat

T = TypeVar("T")

__all__ = ["BoundedFloat", "Partitioner", "PipelinedRDD", "RDD", "portable_hash"]


class RDD(Saves[T]):
    """Records in partitions. A `SparkContext` makes the first, and transformations the others."""

    def cleanShuffleDependencies(self, blocking: bool = False) -> None:
        """Only a hint, which Weft leaves: it frees a shuffle once no RDD refers to it."""

    def getResourceProfile(self) -> None:
        """None, since `withResources` is not available."""

    def withResources(self, profile: Any) -> NoReturn:
        refuse("RDD.withResources", "resource profiles")

    def barrier(self) -> NoReturn:
        refuse("RDD.barrier", "barrier stages")

    def toDF(self, schema: Any = None, sampleRatio: float | None = None) -> NoReturn:
        refuse("RDD.toDF")


PipelinedRDD = RDD
