# @if shared
# @slot banner
# fmt: off
# flake8: noqa
# ruff: noqa
# isort: skip_file
# pylint: skip-file

from __future__ import annotations

import asyncio as _asyncio
import builtins as _builtins
import collections as _collections
import dataclasses as _dataclasses
import enum as _enum
import logging as _logging
import math as _math
import re as _re
import struct as _struct
import threading as _threading
import time as _time
import typing as _typing


class WhipClock(_typing.Protocol):
    def now(self) -> int:
        """In milliseconds since 1970."""
        ...

    def schedule(self, milliseconds: int, action: _typing.Callable[[], None]) -> _typing.Callable[[], object]:
        """Returns what cancels it."""
        ...
# @end


# @slot structs


_Host = _typing.TypeVar("_Host")
_Status = _typing.TypeVar("_Status")
_Event = _typing.TypeVar("_Event")


class WhipSupport(_typing.Generic[_Host, _Status, _Event]):
    """What is the same for every chart: the queue, settling, timers, tasks and the text of a snapshot."""

    def __init__(self, tree: WhipTree, status: _Status, chart: _typing.Any, host: _Host | None, clock: WhipClock | None, loop: _asyncio.AbstractEventLoop | None) -> None:
        # @slot fields
        self.tree, self.status, self.chart, self.clock, self.loop = tree, status, chart, clock, loop
        self.host = _typing.cast(_Host, host)
        self.logger = _logging.getLogger(self.__module__)
        self.listeners: dict[object, _typing.Callable[[_Status], object]] = {}
        self.queue: _collections.deque[_typing.Callable[[], object]] = _collections.deque()
        self.running = _threading.Lock()
        self.is_stopped = False
        self.failure: BaseException | None = None
        # @if work
        self.find_loop()
        # @end

    def settled_status(self) -> _Status:
        return self.status

    def wants_steps(self) -> bool:
        return False

    def give_step(self, parts: _typing.Sequence[str]) -> None:
        pass

    # @slot methods

    def post(self, job: _typing.Callable[[], object], has_caller: bool = False) -> None:
        """Whoever finds the queue idle runs it until it is empty, so no sender waits."""
        self.queue.append(job)
        first = None
        while self.queue and not self.is_exit(first) and self.running.acquire(blocking=False):
            try:
                self.failure = first
                while self.queue and not self.is_exit(self.failure):
                    self.attempt(self.queue.popleft())
                first, self.failure = self.failure, None
            finally:
                self.running.release()
        if first is not None and (has_caller or self.is_exit(first)):
            raise first
        if first is not None:
            self.report(first)

    def post_restore(self, text: object) -> bool:
        results: list[bool] = []
        self.post(lambda: results.append(self.restore(text if isinstance(text, str) else "")), True)
        return any(results)

    def subscribe(self, listener: _typing.Callable[[_Status], object]) -> _typing.Callable[[], None]:
        key, listeners = object(), self.listeners
        listeners[key] = listener

        def unsubscribe() -> None:
            listeners.pop(key, None)

        return unsubscribe

    def stop(self) -> None:
        def release() -> None:
            # @if cancelAll
            self.cancel_all()
            # @end
            self.host = _typing.cast(_Host, None)

        self.is_stopped = True
        self.post(release)

    def attempt(self, body: _typing.Callable[[], object]) -> None:
        try:
            body()
        except BaseException as error:
            self.keep(error)

    def is_exit(self, error: BaseException | None) -> bool:
        """Such an exception waits for the chart to settle, but not for the queue, and is never only logged."""
        return isinstance(error, (_builtins.KeyboardInterrupt, _builtins.SystemExit))

    def keep(self, error: BaseException) -> None:
        logged: BaseException | None = error
        if self.failure is None or (isinstance(self.failure, Exception) and not isinstance(error, Exception)) or self.is_exit(error):
            logged, self.failure = self.failure, error
        if logged is not None:
            self.logger.error("An exception in %s", self.tree.chart, exc_info=logged)

    def report(self, error: BaseException) -> None:
        callback = self.chart.on_error
        try:
            if callback is None:
                self.logger.error("An exception in %s", self.tree.chart, exc_info=error)
            else:
                callback(error)
        except Exception:
            self.logger.exception("An exception in on_error")

    def tell(self, callback: _typing.Callable[[_typing.Any], object] | None, value: object) -> None:
        if callback is not None:
            self.attempt(lambda: callback(value))

    def publish(self) -> None:
        self.status = self.settled_status()

    def tell_observers(self) -> None:
        for key in list(self.listeners):
            self.tell(self.listeners.get(key), self.status)

    def unhandled(self, event: _Event) -> None:
        self.tell(self.chart.on_unhandled, event)

    def give_snapshot(self, text: str) -> None:
        self.tell(self.chart.on_snapshot, text)

    def wants_snapshots(self) -> bool:
        return self.chart.on_snapshot is not None
    # @if log tasks

    def log(self, text: str) -> None:
        self.logger.error("%s", text)
    # @end
    # @if isTrue

    def is_true(self, is_dry_run: bool, guard: _typing.Callable[[], bool]) -> bool:
        """A guard that throws is false. A dry run has no step to fail."""
        try:
            return guard()
        except BaseException as error:
            if not is_dry_run:
                self.keep(error)
            elif not isinstance(error, Exception):
                raise
            elif not self.is_stopped:
                self.report(error)
            return False
    # @end
    # @if work

    def find_loop(self) -> _asyncio.AbstractEventLoop | None:
        if self.loop is None or self.loop.is_closed():
            try:
                self.loop = _asyncio.get_running_loop()
            except RuntimeError:
                self.loop = None
        return self.loop
    # @end
    # @if timers tracing

    def now(self) -> int:
        return int(_time.time() * 1000 if self.clock is None else self.clock.now())
    # @end
    # @if timers

    def schedule(self, milliseconds: int, action: _typing.Callable[[], None]) -> _typing.Callable[[], object]:
        if self.clock is not None:
            return self.clock.schedule(milliseconds, action)
        loop, seconds = self.find_loop(), milliseconds / 1000
        if loop is None:
            timer = _threading.Timer(min(seconds, _threading.TIMEOUT_MAX), action)
            timer.daemon = True
            timer.start()
            return timer.cancel
        handles: list[_asyncio.TimerHandle] = []
        loop.call_soon_threadsafe(lambda: handles.append(loop.call_later(seconds, action)))
        return lambda: loop.is_closed() or loop.call_soon_threadsafe(lambda: handles[0].cancel())
    # @end
    # @if tasks

    def has_waiting_jobs(self) -> bool:
        return len(self.queue) > 0

    def launch(self, task: WhipWork, call: _typing.Callable[[], _typing.Awaitable[_typing.Any]], done: _typing.Callable[[_typing.Any], object]) -> None:
        def fail(error: BaseException) -> None:
            self.post(lambda: self.fail_task(task, error))

        async def run() -> None:
            if task.is_over or self.is_stopped:
                return
            try:
                result = await call()
            except _builtins.GeneratorExit:
                raise
            except BaseException as error:
                fail(error)
                if self.is_exit(error):
                    raise
            else:
                self.post(lambda: self.end_work(task, lambda: done(result)))

        def begin() -> None:
            loop = self.find_loop()
            if loop is None:
                return fail(RuntimeError(f"A task of {self.tree.chart} needs an asyncio loop. Make the chart in one, or pass loop=."))
            started: list[_asyncio.Task[None]] = []
            loop.call_soon_threadsafe(lambda: started.append(loop.create_task(run())))
            task.cancel = lambda: loop.is_closed() or loop.call_soon_threadsafe(lambda: started[0].cancel())

        task.begin = begin
    # @end
    # @if streams

    def launch_stream(self, task: WhipWork, call: _typing.Callable[[], _typing.Any], opened: _typing.Callable[[], object], item: _typing.Callable[[_typing.Any], object], done: _typing.Callable[[], object]) -> None:
        """The first item is always asked for, even after a cancel, so that the host's clean-up runs."""

        async def listen() -> None:
            # A method that yields its items is the iterator itself.
            items = call()
            items = await items if isinstance(items, _typing.Awaitable) else items
            try:
                await self.hear(task, opened, True)
                async for each in items:
                    await self.hear(task, lambda each=each: item(each), False)
                    if task.is_over or self.is_stopped:
                        break
            finally:
                if _builtins.hasattr(items, "aclose"):
                    await items.aclose()

        self.launch(task, listen, lambda _: done())

    async def hear(self, task: WhipWork, reaction: _typing.Callable[[], object], delays_cancel: bool) -> None:
        """Returns once the chart has settled, which another thread may be seeing to."""
        loop, current = _asyncio.get_running_loop(), _asyncio.current_task()
        heard = _asyncio.Event()

        def job() -> None:
            self.attempt(lambda: self.hear_work(task, reaction))
            loop.call_soon_threadsafe(heard.set)

        self.post(job)
        is_cancelled = False
        try:
            await heard.wait()
        except _asyncio.CancelledError:
            if not delays_cancel:
                raise
            is_cancelled = True
        if delays_cancel and current and (is_cancelled or task.is_over):
            current.cancel()
    # @end


def _run_if_present(action: _typing.Callable[[], object] | None) -> None:
    if action is not None:
        action()


def _index_of(items: _typing.Sequence[object], item: object) -> int:
    return items.index(item) if item in items else 0


def _checksum(text: str) -> int:
    total = 0
    for unit in text:
        total = (total * 131 + ord(unit)) % 1_000_000_007
    return total
# @slot helpers
