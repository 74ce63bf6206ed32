"""Samples. A seed picks the records that it picks on PySpark."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import repeat
from random import Random
from typing import Any


def generator(seed: int, split: int) -> Random:
    random = Random(seed ^ split)
    # Neighbouring seeds start alike.
    for _ in range(10):
        random.randint(0, 1)
    return random


def between(
    low: float, high: float, seed: int, split: int, records: Iterator[Any]
) -> Iterable[Any]:
    draw = generator(seed, split).random
    return (record for record in records if low <= draw() < high)


def sample(
    replace: bool,
    fraction_of: Callable[[Any], float],
    seed: int,
    split: int,
    records: Iterator[Any],
) -> Iterable[Any]:
    random = generator(seed, split)
    for record in records:
        if replace:
            yield from repeat(record, _poisson(random, fraction_of(record)))
        elif random.random() < fraction_of(record):
            yield record


def _poisson(random: Random, mean: float) -> int:
    count = 0
    if mean < 20:
        threshold = math.exp(-mean)
        product = random.random()
        while product > threshold:
            product *= random.random()
            count += 1
    else:
        # The product would lose its precision, so count arrivals within one unit of time.
        elapsed = random.expovariate(mean)
        while elapsed < 1:
            elapsed += random.expovariate(mean)
            count += 1
    return count


def fraction_for(wanted: int, total: int, replace: bool) -> float:
    """A fraction that gives at least so many records in all but one of 10,000 tries."""
    fraction = wanted / total
    if replace:
        return fraction + (9 if wanted < 12 else 5) * math.sqrt(fraction / total)
    margin = -math.log(0.00005) / total
    return min(1, fraction + margin + math.sqrt(margin * margin + 2 * margin * fraction))
