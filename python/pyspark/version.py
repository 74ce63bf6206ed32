"""The release of Spark whose API this is. Scripts compare it to see what they may use."""

__version__ = "4.3.0"
