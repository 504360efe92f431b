"""Independent work on a Dask client or an executor, which does all the scheduling."""

import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, Generic, Protocol, Self, TypeVar

from ._options import Given
from ._source import Source
from .errors import LimitError

Part = TypeVar("Part")
Answer = TypeVar("Answer")
Handle = TypeVar("Handle")

TASKS_PER_WORKER = 8
"""With this many shares, workers idle for about a sixteenth of the run at its end."""
LEAST_TASKS = 32
"""A cluster that has few workers now may be about to get more."""


class Executor(Protocol):
    """A `dask.distributed.Client`, or any `concurrent.futures.Executor`."""

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Any: ...


class Tasks(Generic[Part, Answer]):
    """Runs `work(options, part)` on an executor, and gives the answers in the order of the parts.

    Leaving the `with` block cancels what has not started.
    """

    def __init__(
        self, executor: Executor, work: Callable[[Given, Part], Answer], options: Given
    ) -> None:
        self._executor: Any = executor
        self._is_dask = hasattr(executor, "nthreads") and hasattr(executor, "scheduler")
        self._timeout, self._start = options.get("timeout"), time.monotonic()
        self._pending: deque[Any] = deque()
        self._work: Any = partial(work, {"threads": 1} | options | {"quiet": True})
        if self._is_dask:
            # As a task, the input travels once. Scattered data would die with its worker.
            self._work = self._submit(_same, self._work)

    def workers(self) -> int:
        """How many tasks can run at once, as far as the executor tells."""
        if self._is_dask:
            return max(1, int(sum(self._executor.nthreads().values())))
        return int(getattr(self._executor, "_max_workers", None) or os.cpu_count() or 1)

    def add(self, part: Part) -> None:
        self._pending.append(self._submit(_run, self._work, part))

    def next(self) -> Answer:
        """Waits for the oldest task."""
        left = self._timeout and max(0.001, self._start + self._timeout - time.monotonic())
        try:
            answer: Answer = self._pending[0].result(timeout=left)
        except TimeoutError:
            if not left:
                raise
            raise LimitError(f"no answer within the time limit of {self._timeout:g}s") from None
        self._pending.popleft()
        return answer

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        # Dask would otherwise hash the arguments, and share tasks between calls that cancel them.
        return self._executor.submit(
            function, *arguments, **{"pure": False} if self._is_dask else {}
        )

    def __len__(self) -> int:
        return len(self._pending)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_dask:
            self._executor.cancel([*self._pending, self._work])
        else:
            for future in self._pending:
                future.cancel()


def _same(work: Any) -> Any:
    return work


def _run(work: Callable[[Part], Answer], part: Part) -> Answer:
    return work(part)


def task_count(items: int, workers: int) -> int:
    return min(items, max(LEAST_TASKS, TASKS_PER_WORKER * workers))


def spread(
    executor: Executor,
    work: Callable[[Given, Sequence[Part]], list[Answer]],
    items: Sequence[Part],
    options: Given,
) -> list[Answer]:
    """Cuts `items` into runs, one for each task, and joins the answers."""
    with Tasks(executor, work, options) as tasks:
        count = task_count(len(items), tasks.workers())
        for k in range(count):
            tasks.add(items[k * len(items) // count : (k + 1) * len(items) // count])
        return [answer for _ in range(count) for answer in tasks.next()]


def opened(kind: Callable[[Source, Given], Handle], source: Source, options: Given) -> Handle:
    """The parsed input, which a worker keeps for its next tasks."""
    handle: Handle = _opened(kind, source, options.get("max_memory"))
    return handle


@lru_cache(maxsize=4)
def _opened(kind: Callable[[Source, Given], Any], source: Source, max_memory: float | None) -> Any:
    return kind(source, {"max_memory": max_memory, "quiet": True, "threads": 1})
