"""The progress of recent jobs."""

from __future__ import annotations

from typing import NamedTuple

from pyspark._engine import Engine

__all__ = ["SparkJobInfo", "SparkStageInfo", "StatusTracker"]


class SparkJobInfo(NamedTuple):
    jobId: int
    stageIds: list[int]
    status: str


class SparkStageInfo(NamedTuple):
    stageId: int
    currentAttemptId: int
    name: str
    numTasks: int
    numActiveTasks: int
    numCompletedTasks: int
    numFailedTasks: int


class StatusTracker:
    """It follows the events, so it can lag a moment behind."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def getJobIdsForGroup(self, jobGroup: str | None = None) -> list[int]:
        """None asks for the jobs that are in no group."""
        return list(self._engine.ask("jobsOfGroup", jobGroup))

    def getActiveStageIds(self) -> list[int]:
        return sorted(self._engine.ask("activeStages"))

    def getActiveJobsIds(self) -> list[int]:
        return sorted(self._engine.ask("activeJobs"))

    def getJobInfo(self, jobId: int) -> SparkJobInfo | None:
        fields = self._engine.ask("job", jobId)
        return None if fields is None else SparkJobInfo(*fields)

    def getStageInfo(self, stageId: int) -> SparkStageInfo | None:
        fields = self._engine.ask("stage", stageId)
        return None if fields is None else SparkStageInfo(*fields)
