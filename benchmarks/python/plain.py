"""What the jobs need of an RDD, in one process: lazy iterators and dicts, with nothing pickled."""

import functools
import heapq
from itertools import chain
from operator import itemgetter


class PlainContext:
    def parallelize(self, records, partitions):
        return Records(records)

    def textFile(self, path, partitions):
        return Records(line[:-1] for line in open(path))

    def stop(self):
        pass


class Records:
    def __init__(self, records):
        self.records = records

    def map(self, f):
        return Records(map(f, self.records))

    def flatMap(self, f):
        return Records(chain.from_iterable(map(f, self.records)))

    def mapPartitions(self, f):
        return Records(f(iter(self.records)))

    def reduceByKey(self, f, partitions):
        table = {}
        for key, value in self.records:
            table[key] = f(table[key], value) if key in table else value
        return Records(table.items())

    def join(self, other, partitions):
        index = {}
        for key, value in other.records:
            index.setdefault(key, []).append(value)
        return Records((k, (v, w)) for k, v in self.records for w in index.get(k, ()))

    def sortByKey(self, ascending, partitions):
        return Records(sorted(self.records, key=itemgetter(0), reverse=not ascending))

    def top(self, count, key):
        return heapq.nlargest(count, self.records, key)

    def reduce(self, f):
        return functools.reduce(f, self.records)

    def collect(self):
        return list(self.records)
