"""Random programs, each run on an RDD and on a plain list. Every record is a (key, int) pair."""

import os
import signal
from collections import Counter, defaultdict
from dataclasses import dataclass
from operator import add
from typing import Optional

from pyspark import TaskContext


@dataclass(frozen=True)
class Shelf:
    store: Optional[str]
    row: int


# Keys that are equal come in several types.
KEYS = [
    lambda n: n,
    lambda n: (n, float(n), n == 1 or n)[n % 3] // 2,
    lambda n: f"key-{n}",
    lambda n: None if n % 5 == 0 else (n // 2, None if n % 3 else "é"),
    lambda n: Shelf(None if n % 2 else "s", n // 3),
    lambda n: frozenset({None, n // 2}),
    lambda n: 0 if n % 4 else n,
]


def groups(pairs):
    table = defaultdict(list)
    for key, value in pairs:
        table[key].append(value)
    return table


def digest(values):
    return sum(value * value + 1 for value in values) % 1000


def source(sc, random, key):
    size = random.choice([0, 1, 30, 400, 1500])
    spread = random.choice([8, 100, 2000])
    pairs = [(key(random.randrange(spread)), random.randrange(1000)) for _ in range(size)]
    return sc.parallelize(pairs, random.randint(1, 4)), pairs


def join(rdd, pairs, other, others, random):
    name = random.choice(["join", "leftOuterJoin", "rightOuterJoin", "fullOuterJoin"])
    left, right = groups(pairs), groups(others)
    if sum(len(values) * len(right.get(key, ())) for key, values in left.items()) > 5000:
        return rdd.subtractByKey(other), [pair for pair in pairs if pair[0] not in right]

    def both(values):
        return sum(-7 if value is None else value * at for at, value in enumerate(values, 1))

    rows = [
        (key, both((a, b)))
        for key in {**left, **right}
        for a in left.get(key, [None] if name[0] in "rf" else [])
        for b in right.get(key, [None] if name[0] in "lf" else [])
    ]
    return getattr(rdd, name)(other, random.choice([None, 3])).mapValues(both), rows


def binary(rdd, pairs, other, others, random):
    choice = random.randrange(7)
    if choice == 0:
        return rdd.union(other), pairs + others
    if choice == 1:
        left, right = groups(pairs), groups(others)
        rows = [(key, digest(left[key]) - digest(right[key])) for key in {**left, **right}]
        return rdd.cogroup(other, 3).mapValues(lambda s: digest(s[0]) - digest(s[1])), rows
    if choice == 2:
        return rdd.subtract(other, 3), [pair for pair in pairs if pair not in set(others)]
    if choice == 3:
        return rdd.intersection(rdd.union(other)), list(set(pairs))
    return join(rdd, pairs, other, others, random)


def sort_by_value(rdd, pairs, count, ascending):
    result = rdd.sortBy(lambda pair: pair[1], ascending, count)
    assert result.values().collect() == sorted((v for _, v in pairs), reverse=not ascending)
    return result, pairs


def unary(rdd, pairs, key, random):
    n, count = random.randint(2, 5), random.randint(1, 4)
    table = groups(pairs)
    sums = [(k, sum(values)) for k, values in table.items()]
    digests = [(k, digest(values)) for k, values in table.items()]
    operations = [
        lambda: (rdd.map(lambda p: (key(p[1] // n), n)), [(key(v // n), n) for _, v in pairs]),
        lambda: (rdd.filter(lambda p: p[1] % n), [p for p in pairs if p[1] % n]),
        lambda: (
            rdd.flatMapValues(lambda v: range(v % 3)),
            [(k, w) for k, v in pairs for w in range(v % 3)],
        ),
        lambda: (rdd.reduceByKey(add, count), sums),
        lambda: (rdd.foldByKey(0, add), sums),
        lambda: (rdd.groupByKey(count).mapValues(digest), digests),
        lambda: (rdd.aggregateByKey([], appended, add, count).mapValues(digest), digests),
        lambda: (rdd.distinct(count), list(set(pairs))),
        lambda: (rdd.partitionBy(3), pairs),
        lambda: (rdd.repartition(count), pairs),
        lambda: (rdd.coalesce(count), pairs),
        lambda: (rdd.cache(), pairs),
        lambda: (rdd.zipWithIndex().keys(), pairs),
        lambda: sort_by_value(rdd, pairs, count, n % 2 == 0),
    ]
    return random.choice(operations)()


def appended(values, value):
    values.append(value)
    return values


def dying(after):
    """Kills the worker of a task's first attempt, after some of its records."""

    def passing(records):
        for at, record in enumerate(records):
            if at == after and TaskContext.get().attemptNumber() == 0:
                os.kill(os.getpid(), signal.SIGKILL)
            yield record

    return passing


def check_program(sc, random, kills):
    key = random.choice(KEYS)
    rdd, pairs = source(sc, random, key)
    for _ in range(random.randint(1, 6)):
        if random.random() < 0.35:
            rdd, pairs = binary(rdd, pairs, *source(sc, random, key), random)
        else:
            rdd, pairs = unary(rdd, pairs, key, random)
        if kills and random.random() < 0.5:
            rdd = rdd.mapPartitions(dying(random.choice([0, 3, 100])), True)
    seen = sc.accumulator(0)
    assert Counter(rdd.filter(lambda pair: seen.add(1) or True).collect()) == Counter(pairs)
    assert seen.value == len(pairs)
    assert rdd.countByKey() == {k: len(values) for k, values in groups(pairs).items()}
    assert len(rdd.take(5)) == min(5, len(pairs))
