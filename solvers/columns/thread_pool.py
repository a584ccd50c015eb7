"""A thread pool whose work ends as soon as the search is over."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, wait
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class TimeUp(Exception):
    """Unwinds whatever is in progress when the search is over."""


@dataclass(frozen=True)
class ThreadPool:
    over: Callable[[], bool]
    executor: Executor
    threads: int

    def check(self) -> None:
        if self.over():
            raise TimeUp

    def single_threaded(self) -> "ThreadPool":
        return ThreadPool(self.over, self.executor, 1)

    def map(self, work: Callable[[Item, int], Outcome], items: Sequence[Item]) -> list[Outcome]:
        """`work(item, thread)` for each item, on the calling thread and the pool's others."""
        outcomes: dict[int, Outcome] = {}
        waiting = iter(range(len(items)))
        failed = False

        def drain_queue(thread: int) -> None:
            nonlocal failed
            try:
                for index in waiting:
                    self.check()
                    if not failed:
                        outcomes[index] = work(items[index], thread)
            except BaseException:
                failed = True
                raise

        others = range(1, min(self.threads, len(items)))
        futures = [self.executor.submit(drain_queue, thread) for thread in others]
        try:
            drain_queue(0)
        finally:
            if futures:
                wait(futures)
        for future in futures:
            future.result()
        return [outcomes[index] for index in range(len(items))]
