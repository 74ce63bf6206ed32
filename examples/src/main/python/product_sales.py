"""Reports on the sales of two periods: the best three of each, those above a threshold in both, and
totals and averages.
"""

import re
import sys
from decimal import ROUND_HALF_UP, Decimal
from operator import add

from pyspark import SparkContext

LAYOUT = "a product's id, a tab, and an amount such as 1234.50"
SALE = re.compile(r"([^\t]+?) *\t *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)")


def parse(line):
    sale = SALE.fullmatch(line.strip())
    if not sale:
        raise ValueError(f"Malformed line: {line!r}. Expected {LAYOUT}.")
    return sale[1], Decimal(sale[2])


def read(sc, path):
    """Each product's sales in one period."""
    return sc.textFile(path).filter(str.strip).map(parse).reduceByKey(add)


def best(sales):
    top = sales.top(3, key=lambda sale: (sale[1], sale[0]))
    return ", ".join(f"({product},{amount})" for product, amount in top)


def report(first, second, threshold):
    print(f"Top 3 of the first\t[{best(first)}]")
    print(f"Top 3 of the second\t[{best(second)}]")
    above = first.join(second).filter(lambda sale: min(sale[1]) > threshold).sortByKey().keys()
    print(f"Above {threshold} in both\t[{', '.join(above.collect())}]")
    sums = (
        first.union(second)
        .mapValues(lambda amount: (amount, 1))
        .reduceByKey(lambda a, b: (a[0] + b[0], a[1] + b[1]))
    )
    for product, (total, periods) in sums.sortByKey().collect():
        average = (total / periods).quantize(Decimal("0.01"), ROUND_HALF_UP)
        print(f"{product}\ttotal {total}\taverage {average}")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4) or not all(map(str.isdecimal, sys.argv[3:])):
        sys.exit("Usage: product_sales.py FIRST SECOND [THRESHOLD], which is a whole number")
    with SparkContext(appName="ProductSales") as sc:
        threshold = int(sys.argv[3]) if len(sys.argv) == 4 else 1000
        report(read(sc, sys.argv[1]), read(sc, sys.argv[2]), threshold)
