"""Not Py4J: only the names of its exceptions, which scripts catch."""
