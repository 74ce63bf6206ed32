"""An application's settings."""

from __future__ import annotations

from collections.abc import Iterable

from pyspark import _gateway
from pyspark.errors import PySparkRuntimeError

__all__ = ["SparkConf"]


class SparkConf:
    """Starts with what `submit` was given. Changes do not reach a context that is running."""

    def __init__(self, loadDefaults: bool = True) -> None:
        gateway = _gateway.existing() if loadDefaults else None
        self._entries: dict[str, str] = gateway.ask("defaults") if gateway else {}

    def set(self, key: str, value: object) -> SparkConf:
        self._entries[key] = str(value)
        return self

    def setIfMissing(self, key: str, value: object) -> SparkConf:
        return self if self.contains(key) else self.set(key, value)

    def setMaster(self, value: str) -> SparkConf:
        return self.set("spark.master", value)

    def setAppName(self, value: str) -> SparkConf:
        return self.set("spark.app.name", value)

    def setSparkHome(self, value: str) -> SparkConf:
        return self.set("spark.home", value)

    def setExecutorEnv(
        self,
        key: str | None = None,
        value: str | None = None,
        pairs: Iterable[tuple[str, str]] | None = None,
    ) -> SparkConf:
        if (key is None) == (pairs is None):
            raise PySparkRuntimeError("Either pass one key-value pair or a list of pairs.")
        given = [(key, value)] if pairs is None else pairs
        return self.setAll((f"spark.executorEnv.{name}", text) for name, text in given)

    def setAll(self, pairs: Iterable[tuple[str, object]]) -> SparkConf:
        for key, value in pairs:
            self.set(key, value)
        return self

    def get(self, key: str, defaultValue: str | None = None) -> str | None:
        return self._entries.get(key, defaultValue)

    def getAll(self) -> list[tuple[str, str]]:
        return list(self._entries.items())

    def contains(self, key: str) -> bool:
        return key in self._entries

    def toDebugString(self) -> str:
        return "\n".join(f"{key}={value}" for key, value in sorted(self._entries.items()))
