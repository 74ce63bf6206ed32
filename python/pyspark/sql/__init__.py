"""Only `SparkSession`, as the way to a `SparkContext`. All else says that Weft has no SQL."""

from typing import Any

from pyspark._missing import stand_in
from pyspark.sql.session import SparkSession

__all__ = ["DataFrame", "HiveContext", "Row", "SQLContext", "SparkSession"]

DataFrame = stand_in(__name__, "DataFrame")
HiveContext = stand_in(__name__, "HiveContext")
Row = stand_in(__name__, "Row")
SQLContext = stand_in(__name__, "SQLContext")


def __getattr__(name: str) -> Any:
    return stand_in(__name__, name)
