"""Workers under a hard limit, with ten times as much data."""

from operator import add

import pytest
from conftest import context

from pyspark._operators.sizes import size_of
from pyspark.errors import Py4JJavaError

WIDTH = 4000


@pytest.fixture(scope="class")
def limit_mb(pytestconfig):
    return pytestconfig.getoption("limit_mb")


@pytest.fixture(scope="class")
def count(limit_mb):
    return 10 * (limit_mb << 20) // WIDTH


@pytest.fixture(scope="class")
def sc(limit_mb):
    with context(executor_pyspark_memory=f"{limit_mb}m") as started:
        yield started


def wide(sc, count):
    """Each number once, scrambled, with a long text that starts with it."""
    numbers = sc.range(count, numSlices=2).map(lambda i: i * 7919 % count)
    return numbers.map(lambda n: (n, str(n).ljust(WIDTH)))


def total(count):
    return count * (count - 1) // 2


def test_weighing_a_record_calls_none_of_its_methods():
    class Bunch(dict):
        def __init__(self, text):
            super().__init__(keys=1, values=text)
            self.__dict__ = self

    class Stream(list):
        __iter__ = __len__ = None

    class Private:
        __slots__ = ("__text", "unset")

        def __init__(self, text):
            self.__text = text

        def __getattr__(self, name):
            raise KeyError(name)

    text = "x" * WIDTH
    for record in (Bunch(text), Stream([text]), Private(text)):
        assert WIDTH < size_of(record) < 2 * WIDTH


class TestUnderALimit:
    def test_the_limit_is_real(self, sc, count, limit_mb):
        with pytest.raises(Py4JJavaError, match=f"(?s)MemoryError.*may use {limit_mb} MB"):
            wide(sc, count).glom().count()

    def test_cycles_that_are_garbage_do_not_pile_up(self, sc, count):
        def tangle(pair):
            cycle = [pair]
            cycle.append(cycle)
            return pair[0]

        assert wide(sc, count).map(tangle).sum() == total(count)

    def test_reducing(self, sc, count):
        halved = wide(sc, count).map(lambda pair: (pair[0] // 2, pair[1]))
        least = halved.reduceByKey(lambda a, b: min(a, b, key=int), 1).values()
        assert least.map(int).sum() == sum(range(0, count, 2))

    def test_joining(self, sc, count):
        rows = wide(sc, count).join(sc.range(count).map(lambda n: (n, -n)), 1)
        matching = rows.filter(lambda row: int(row[1][0]) == row[0] == -row[1][1])
        assert matching.keys().sum() == total(count)

    def test_sorting(self, sc, count):
        rows = wide(sc, count).sortByKey(numPartitions=1).zipWithIndex()
        assert rows.filter(lambda row: int(row[0][1]) == row[1]).count() == count

    def test_one_giant_key_can_be_read_twice(self, sc, count):
        skewed = wide(sc, count).map(lambda pair: (pair[0] if pair[0] < 3 else "giant", pair[1]))
        groups = skewed.groupByKey(1).mapValues(lambda g: (len(g), sum(map(int, g)), int(max(g))))
        found = groups.collectAsMap()
        assert found.pop("giant") == (count - 3, total(count) - 3, max(range(count), key=str))
        assert found == {n: (1, n, n) for n in range(3)}


class TestWithATinyBudget:
    @pytest.fixture(scope="class")
    def sc(self):
        with context(python_worker_memory="20k") as started:
            yield started

    def test_the_zero_counts_once_for_each_key_and_partition(self, sc):
        pairs = sc.range(12000, numSlices=2).map(lambda n: (n % 2000, 1))
        assert pairs.foldByKey(100, add).values().countByValue() == {206: 2000}

    def test_values_keep_their_order(self, sc):
        pairs = sc.range(6000, numSlices=3).map(lambda n: (n % 600 if n % 2 else -1, n))
        expected = {key: [] for key in pairs.keys().collect()}
        for key, value in pairs.collect():
            expected[key].append(value)
        assert pairs.groupByKey(2).mapValues(list).collectAsMap() == expected
        assert pairs.mapValues(lambda n: [n]).reduceByKey(add, 2).collectAsMap() == expected

    @pytest.mark.parametrize("ascending", [True, False])
    @pytest.mark.parametrize("size", [200, 9000])
    def test_a_sort_of_few_or_many_runs_is_stable(self, sc, ascending, size):
        pairs = [(n * 31 % 17, n) for n in range(size)]
        expected = sorted(pairs, key=lambda pair: pair[0], reverse=not ascending)
        assert sc.parallelize(pairs, 2).sortByKey(ascending, 1).collect() == expected

    def test_a_giant_key_on_both_sides_of_a_join(self, sc):
        side = sc.range(250).map(lambda n: (0, n))
        assert side.join(side).values().map(lambda ab: ab[0] * ab[1]).sum() == total(250) ** 2

    def test_keys_that_all_have_one_hash(self, sc):
        pairs = sc.range(1200).map(lambda n: (n % 400 * (2**61 - 1), 1))
        assert pairs.reduceByKey(add).values().countByValue() == {3: 400}
        assert pairs.groupByKey().values().map(len).countByValue() == {3: 400}
