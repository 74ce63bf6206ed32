"""The methods of `SparkContext` that label a thread's jobs, and cancel jobs by their labels."""

from __future__ import annotations

from pyspark._engine import Engine
from pyspark.status import StatusTracker

_TAGS = "spark.job.tags"


class JobGroups:
    _engine: Engine

    def setLocalProperty(self, key: str, value: str | None) -> None:
        """For this thread's later jobs. None removes the property."""
        if value is None:
            self._engine.thread.properties.pop(key, None)
        else:
            self._engine.thread.properties[str(key)] = str(value)

    def getLocalProperty(self, key: str) -> str | None:
        return self._engine.thread.properties.get(key)

    def setJobDescription(self, value: str | None) -> None:
        self.setLocalProperty("spark.job.description", value)

    def setInterruptOnCancel(self, interruptOnCancel: bool) -> None:
        self.setLocalProperty("spark.job.interruptOnCancel", str(bool(interruptOnCancel)).lower())

    def setJobGroup(self, groupId: str, description: str, interruptOnCancel: bool = False) -> None:
        """Puts this thread's later jobs into a group that can be cancelled as one."""
        self.setLocalProperty("spark.jobGroup.id", groupId)
        self.setJobDescription(description)
        self.setInterruptOnCancel(interruptOnCancel)

    def getJobTags(self) -> set[str]:
        return set(filter(None, (self.getLocalProperty(_TAGS) or "").split(",")))

    def addJobTag(self, tag: str) -> None:
        if not tag or "," in tag:
            raise ValueError("Spark job tag cannot be null or empty, or contain ','.")
        self._set_tags(self.getJobTags() | {tag})

    def removeJobTag(self, tag: str) -> None:
        self._set_tags(self.getJobTags() - {tag})

    def clearJobTags(self) -> None:
        self._set_tags(set())

    def _set_tags(self, tags: set[str]) -> None:
        self.setLocalProperty(_TAGS, ",".join(sorted(tags)) or None)

    def cancelJobGroup(self, groupId: str) -> None:
        self._engine.ask("cancelGroup", str(groupId))

    def cancelJobsWithTag(self, tag: str) -> None:
        self._engine.ask("cancelTag", tag)

    def cancelAllJobs(self) -> None:
        self._engine.ask("cancelAll")

    def statusTracker(self) -> StatusTracker:
        return StatusTracker(self._engine)
