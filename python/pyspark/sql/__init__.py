"""Only the ways to a `SparkContext`. All else says that Weft has no SQL."""

from typing import Any

from pyspark._missing import stand_in
from pyspark.sql.context import HiveContext, SQLContext
from pyspark.sql.session import SparkSession

__all__ = ["DataFrame", "HiveContext", "Row", "SQLContext", "SparkSession"]

DataFrame = stand_in(__name__, "DataFrame")
Row = stand_in(__name__, "Row")


def __getattr__(name: str) -> Any:
    return stand_in(__name__, name)
