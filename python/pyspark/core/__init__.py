"""Since Spark 4, five modules are also known as `pyspark.core.*`."""

import sys

from pyspark import broadcast, context, files, rdd, status

__all__ = ["broadcast", "context", "files", "rdd", "status"]

sys.modules.update({f"{__name__}.{name}": globals()[name] for name in __all__})
