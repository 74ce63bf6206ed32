"""The actions on numbers, and the estimates."""

from __future__ import annotations

import functools
import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from pyspark._hashing import portable_hash
from pyspark._operators import steps
from pyspark._rdd.actions import Actions
from pyspark.statcounter import StatCounter

if TYPE_CHECKING:
    from pyspark.rdd import RDD

T = TypeVar("T")


class BoundedFloat(float):
    """An estimate, and an interval that holds the true value with some confidence."""

    confidence: float
    low: float
    high: float

    def __new__(cls, mean: float, confidence: float, low: float, high: float) -> BoundedFloat:
        estimate = super().__new__(cls, mean)
        estimate.confidence, estimate.low, estimate.high = confidence, low, high
        return estimate


class Statistics(Actions[T]):
    @property
    def _numbers(self) -> RDD[Any]:
        return self._this

    def max(self, key: Callable[[T], Any] | None = None) -> T:
        return self._best(max, key)

    def min(self, key: Callable[[T], Any] | None = None) -> T:
        return self._best(min, key)

    def _best(self, choose: Callable[..., T], key: Callable[[T], Any] | None) -> T:
        return self.reduce(functools.partial(choose, key=key))

    def sum(self) -> Any:
        total: Any = 0
        for part in self._numbers._summarized(sum).collect():
            total = total + part
        return total

    def stats(self) -> StatCounter:
        return self._summarized(StatCounter).reduce(StatCounter.mergeStats)

    def mean(self) -> Any:
        return self.stats().mean()

    def variance(self) -> Any:
        return self.stats().variance()

    def stdev(self) -> Any:
        return self.stats().stdev()

    def sampleVariance(self) -> Any:
        return self.stats().sampleVariance()

    def sampleStdev(self) -> Any:
        return self.stats().sampleStdev()

    def histogram(self, buckets: int | Sequence[Any]) -> tuple[Sequence[Any], list[int]]:
        """Takes a number of even buckets, or their bounds. Only the last includes its end."""
        values = self._numbers.filter(_is_comparable)
        if isinstance(buckets, int):
            bounds, width = _even_bounds(values, buckets)
        else:
            bounds, width = buckets, _width_of(buckets)

        def tally(records: Iterable[Any]) -> list[int]:
            counts = [0] * len(bounds)
            low, high = bounds[0], bounds[-1]
            for value in records:
                if low <= value <= high:
                    at = int((value - low) / width) if width else bisect_right(bounds, value) - 1
                    counts[at] += 1
            return [*counts[:-2], counts[-2] + counts[-1]]

        tallies = [[0] * (len(bounds) - 1), *values._summarized(tally).collect()]
        return bounds, [sum(column) for column in zip(*tallies)]

    def countApprox(self, timeout: int, confidence: float = 0.95) -> int:
        return int(self._summarized(steps.count).sumApprox(timeout, confidence))

    def sumApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        """From the partitions that finish within so many milliseconds."""
        return self._numbers._summarized(sum)._estimate("sum", timeout, confidence)

    def meanApprox(self, timeout: int, confidence: float = 0.95) -> BoundedFloat:
        return self._estimate("mean", timeout, confidence)

    def _estimate(self, name: str, timeout: int, confidence: float) -> BoundedFloat:
        node = self._numbers.map(float)._node
        return BoundedFloat(*self._engine.job(name, node, float(timeout), float(confidence))[0])

    def countApproxDistinct(self, relativeSD: float = 0.05) -> int:
        if relativeSD < 0.000017:
            raise ValueError("relativeSD should be greater than 0.000017")
        return int(self._engine.job("distinct", self.map(portable_hash)._node, relativeSD)[0])


def _is_comparable(value: object) -> bool:
    return value is not None and not (isinstance(value, float) and math.isnan(value))


def _even_bounds(values: RDD[Any], count: int) -> tuple[Sequence[Any], Any]:
    if count < 1:
        raise ValueError("number of buckets must be >= 1")
    extremes = values._streamed(_extremes).collect()
    if not extremes:
        raise ValueError("can not generate buckets from empty RDD")
    low, high = min(extremes), max(extremes)
    if low == high or count == 1:
        return [low, high], None
    try:
        width = (high - low) / count
    except TypeError:
        raise TypeError("Can not generate buckets with non-number in RDD") from None
    if math.isinf(width):
        raise ValueError("Can not generate buckets with infinite value")
    if int(width) * count == high - low:
        width = int(width)
    return [*(index * width + low for index in range(count)), high], width


def _extremes(values: Iterable[Any]) -> list[Any]:
    found: list[Any] = []
    for value in values:
        found = [min(found[0], value), max(found[1], value)] if found else [value, value]
    return found


def _width_of(bounds: Sequence[Any]) -> Any:
    """Checks the bounds. Returns their distance if they are even, and else None."""
    if not isinstance(bounds, (list, tuple)):
        raise TypeError("buckets should be a list or tuple or number(int or long)")
    if len(bounds) < 2:
        raise ValueError("buckets should have more than one value")
    if not all(map(_is_comparable, bounds)):
        raise ValueError("can not have None or NaN in buckets")
    if sorted(bounds) != list(bounds):
        raise ValueError("buckets should be sorted")
    if len(set(bounds)) < len(bounds):
        raise ValueError("buckets should not contain duplicated values")
    try:
        gaps = [high - low for low, high in zip(bounds, bounds[1:])]
        even = max(gaps) - min(gaps) < 1e-10
    except TypeError:
        return None
    return (bounds[-1] - bounds[0]) / len(gaps) if even else None
