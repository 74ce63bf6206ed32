"""When a worker looks for cycles of garbage.

Operators hold millions of objects, which the collector would walk again and again. But a few cycles
can hold much memory. So it runs more rarely only for as long as it finds nothing.
"""

from __future__ import annotations

import gc

# In allocations between two collections. The least is Python's own.
_LEAST = 700
_MOST = 50_000
_OLDEST = 2


class Collector:
    """One for each process."""

    def __init__(self) -> None:
        self._reached = 0
        gc.set_threshold(_LEAST)
        gc.callbacks.append(self._adapt)

    def _adapt(self, phase: str, facts: dict[str, int]) -> None:
        if phase == "stop":
            self._reached = max(self._reached, min(facts["generation"] + 1, _OLDEST))
            longer = min(gc.get_threshold()[0] + _LEAST, _MOST)
            gc.set_threshold(_LEAST if facts["collected"] else longer)

    def finish_task(self) -> None:
        """Finalizes what a task has left in its functions' globals, such as a buffered writer.

        Generations that the task's objects cannot have reached are left out, since they hold the
        imported modules and the broadcasts.
        """
        gc.collect(self._reached)
        self._reached = 0
        gc.set_threshold(_LEAST)
