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
# @slot imports


# @slot types


# @if shared
XyzClock = WhipClock
# @else
class XyzClock(_typing.Protocol):
    def now(self) -> int:
        """In milliseconds since 1970."""
        ...

    def schedule(self, milliseconds: int, action: _typing.Callable[[], None]) -> _typing.Callable[[], object]:
        """Returns what cancels it."""
        ...
# @end


@_dataclasses.dataclass(frozen=True)
class XyzSTEP_TYPE:
    """A transition that was taken."""

    chart: str
    from_: str
    trigger: str
    to: str


class XyzStatus:
    """The chart as it last settled."""

    __slots__ = ("_memory",)

    def __init__(self, memory: WhipMemory) -> None:
        self._memory = memory

    def __eq__(self, other: object) -> bool:
        return isinstance(other, XyzStatus) and _same_status(self._memory, other._memory)

    def __hash__(self) -> int:
        return self._memory.root

    # @slot status


class Xyz:
    # @slot documentation
    def __init__(self, host: HOST_PARAMETER, INPUTS clock: XyzClock | None = None, loop: _asyncio.AbstractEventLoop | None = None) -> None:
        """Tasks and timers run in `loop`, or else in the one that is running. The host is held until `stop()`."""
        self.on_unhandled: _typing.Callable[[XyzEvent], object] | None = None
        self.ON_TRANSITION: _typing.Callable[[XyzSTEP_TYPE], object] | None = None
        self.on_snapshot: _typing.Callable[[str], object] | None = None
        self.on_error: _typing.Callable[[BaseException], object] | None = None
        self._engine = WhipEngine(self, host, clock, loop)
        # @slot inputs

    @property
    def status(self) -> XyzStatus:
        return self._engine.status

    def subscribe(self, listener: _typing.Callable[[XyzStatus], object]) -> _typing.Callable[[], None]:
        """The listener gets each change of the status. Returns what ends that."""
        return self._engine.subscribe(listener)

    def send(self, event: XyzEvent) -> None:
        self._engine.post(lambda: self._engine.send(event), True)

    def can(self, event: XyzEvent) -> bool:
        return self._engine.can(event)

    def start(self) -> None:
        self._engine.post(self._engine.start, True)

    def stop(self) -> None:
        self._engine.stop()

    def snapshot(self) -> str:
        return self._engine.snapshot()

    def restore(self, snapshot: str | None) -> bool:
        """Starts from a snapshot. If it does not fit, or the chart has started, nothing changes, and the problem says why."""
        return self._engine.post_restore(snapshot)

    @property
    def RESTORE_PROBLEM(self) -> str | None:
        return self._engine.problem
    # @if tracing

    def TRACE_METHOD(self) -> str:
        """The last inputs as one line without secrets, for `whip replay`."""
        return self._engine.TRACE_TEXT()
    # @end
    # @slot events


# @slot structs


# For the code of a chart that runs this one as a child.
SHARED_MEMORY = WhipMemory
# @slot support


class WhipEngine(WhipSupport[XyzHost, XyzStatus, XyzEvent]):
    def __init__(self, chart: Xyz, host: XyzHost | None, clock: XyzClock | None, loop: _asyncio.AbstractEventLoop | None) -> None:
        WhipSupport.__init__(self, WHIP_TREE, XyzStatus(WhipMemory()), chart, host, clock, loop)
        # @slot fields

    # @slot methods

    def settled_status(self) -> XyzStatus:
        return XyzStatus(self.settled)

    def wants_steps(self) -> bool:
        return self.chart.ON_TRANSITION is not None

    def give_step(self, parts: _typing.Sequence[str]) -> None:
        self.tell(self.chart.ON_TRANSITION, XyzSTEP_TYPE(*parts))


# @slot statics


# @slot constants
