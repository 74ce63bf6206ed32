"""The exceptions that scripts expect from a failed job."""

from pyspark.errors import Py4JError, Py4JJavaError, Py4JNetworkError

__all__ = ["Py4JError", "Py4JJavaError", "Py4JNetworkError"]
