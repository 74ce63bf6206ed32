"""Prints the ten commonest words, and saves all the counts if given a directory."""

import sys
from operator import add

from pyspark import SparkContext

if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit("Usage: word_count.py INPUT [OUTPUT]")
    with SparkContext(appName="WordCount") as sc:
        words = sc.textFile(sys.argv[1]).flatMap(str.split)
        counts = words.map(lambda word: (word, 1)).reduceByKey(add)
        if len(sys.argv) == 3:
            counts.saveAsTextFile(sys.argv[2])
        for word, count in counts.takeOrdered(10, key=lambda entry: (-entry[1], entry[0])):
            print(f"{word}\t{count}")
