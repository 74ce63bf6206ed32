"""The methods of `RDD`, by topic. Each class here extends the one before, and `RDD` the last."""
