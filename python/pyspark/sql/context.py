"""The older way into SQL. Many scripts make one, and then use only RDDs."""

from __future__ import annotations

from typing import NoReturn

from pyspark._missing import refuse
from pyspark.context import SparkContext
from pyspark.sql.session import SparkSession

__all__ = ["HiveContext", "SQLContext"]


class SQLContext:
    def __init__(
        self, sparkContext: SparkContext, sparkSession: SparkSession | None = None
    ) -> None:
        self._sc = sparkContext
        self.sparkSession = (
            sparkSession or SparkSession.getActiveSession() or SparkSession(sparkContext)
        )

    @classmethod
    def getOrCreate(cls, sc: SparkContext) -> SQLContext:
        return cls(sc)

    def __getattr__(self, name: str) -> NoReturn:
        refuse(f"SQLContext.{name}", attribute=True)


HiveContext = SQLContext
