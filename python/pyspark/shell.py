"""What the Python shell runs first: it makes `spark` and `sc`."""

import os
import platform
import runpy
import sys

from pyspark import SparkConf, SparkContext, StorageLevel  # noqa: F401
from pyspark.sql import SparkSession

try:
    spark = SparkSession.builder.getOrCreate()
except Exception as error:
    # Python would go on to a prompt that has no context.
    print(f"error: {error}", file=sys.stderr, flush=True)
    os._exit(1)
sc = spark.sparkContext
print(f"Weft, with the RDD API of Spark {sc.version}, on Python {platform.python_version()}.")
print(f"SparkContext available as 'sc' (master = {sc.master}, app id = {sc.applicationId}).")
if os.path.isfile(os.environ.get("OLD_PYTHONSTARTUP", "")):
    _own = runpy.run_path(os.environ["OLD_PYTHONSTARTUP"], {"sc": sc, "spark": spark}, "__main__")
    globals().update({name: value for name, value in _own.items() if not name.startswith("__")})
