"""The jobs of `scripts/benchmark python`. They have the shapes and sizes of the Java ones.

usage: jobs.py JOB SCALE INPUT RESULT_FILE [plain]
"""

import sys
from operator import add
from zlib import crc32

PARTITIONS = 8


def scaled(count, scale):
    return max(1, round(count * scale))


def checksum(rdd, number):
    """A count of records and a sum of their numbers, which no order or partitioning changes."""

    def summarize(records):
        count = total = 0
        for record in records:
            count += 1
            total += number(record)
        return [(count, total)]

    return [sum(column) for column in zip(*rdd.mapPartitions(summarize).collect())]


def word_counts(words):
    counts = words.map(lambda word: (word, 1)).reduceByKey(add, PARTITIONS)
    return checksum(counts, lambda row: crc32(row[0].encode()) * row[1])


def start(sc, scale, path):
    return word_counts(sc.parallelize(["warp", "weft", "warp"], PARTITIONS))


def tasks(sc, scale, path):
    numbers = list(range(100))
    return [
        sc.parallelize(numbers, 100).map(lambda n: n * job).reduce(add)
        for job in range(scaled(200, scale))
    ]


def wordcount(sc, scale, path):
    return word_counts(sc.textFile(path, PARTITIONS).flatMap(lambda line: line.split(" ")))


def categories(sc, scale, path):
    def actions(line):
        fields = line.split("_")
        if fields[6] != "-1":
            return [(fields[6], (1, 0, 0))]
        if fields[8] != "null":
            return [(category, (0, 1, 0)) for category in fields[8].split(",")]
        if fields[10] != "null":
            return [(category, (0, 0, 1)) for category in fields[10].split(",")]
        return []

    return (
        sc.textFile(path, PARTITIONS)
        .flatMap(actions)
        .reduceByKey(lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2]), PARTITIONS)
        .top(10, lambda row: (row[1], row[0]))
    )


def drawn(sc, count, keys):
    return sc.parallelize(range(count), PARTITIONS).map(lambda i: (hash((i, 1)) % keys, i))


def aggregate(sc, scale, path):
    count = scaled(40_000_000, scale)
    sums = drawn(sc, count, max(1, count // 4)).reduceByKey(add, PARTITIONS)
    return checksum(sums, lambda row: row[0] ^ row[1])


def join(sc, scale, path):
    keys = scaled(4_000_000, scale)
    names = sc.parallelize(range(keys), PARTITIONS).map(lambda i: (i, f"name-{i}"))
    rows = drawn(sc, scaled(20_000_000, scale), keys).join(names, PARTITIONS)
    return checksum(rows, lambda row: row[0] ^ row[1][0] ^ crc32(row[1][1].encode()))


def sort(sc, scale, path):
    def check(records):
        first = last = None
        count = total = 0
        for key, value in records:
            if last is None:
                first = key
            elif key < last:
                raise ValueError(f"Not sorted: {key} comes after {last}")
            last = key
            count += 1
            total += crc32((key + value).encode())
        return [(first, last, count, total)] if count else []

    pairs = sc.textFile(path, PARTITIONS).map(lambda line: (line[:10], line[11:]))
    runs = pairs.sortByKey(True, PARTITIONS).mapPartitions(check).collect()
    if any(earlier[1] > later[0] for earlier, later in zip(runs, runs[1:])):
        raise ValueError("The partitions are out of order")
    return [sum(run[2] for run in runs), sum(run[3] for run in runs)]


JOBS = {job.__name__: job for job in (start, tasks, categories, wordcount, sort, aggregate, join)}


def main(job, scale, path, result_file, plain=None):
    if plain:
        from plain import PlainContext as SparkContext
    else:
        from pyspark import SparkContext
    sc = SparkContext()
    answer = JOBS[job](sc, float(scale), path)
    sc.stop()
    with open(result_file, "w") as result:
        result.write(repr(answer))


if __name__ == "__main__":
    main(*sys.argv[1:])
