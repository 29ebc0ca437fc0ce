# @slot banner
# fmt: off
# flake8: noqa
# ruff: noqa
# isort: skip_file
# pylint: skip-file

from __future__ import annotations

# @if builtins
import builtins as _builtins
# @end
import collections as _collections
import enum as _enum
import logging as _logging
import threading as _threading
import typing as _typing
# @slot imports


# @slot types


class XyzStateException(Exception):
    pass


class XyzStateChangeEvent:
    def __init__(self, previous_state: XyzState | None, target_state: XyzState, data: _typing.Any = None) -> None:
        #: None at the start.
        self.previous_state = previous_state
        self.target_state = target_state
        self.data = data
        self.cancelled = False

    def cancel(self) -> None:
        """In a before listener, stops the transition."""
        self.cancelled = True


class XyzListenerRegistration:
    def __init__(self, remove: _typing.Callable[[], object]) -> None:
        self._remove = remove

    def detach(self) -> None:
        self._remove()


_StateCallback = _typing.Callable[[XyzStateChangeEvent], object]
_DataCallback = _typing.Callable[[_typing.Any], object]
# @slot olderNames

#: Each state's name in snapshots.
_KEYS: dict[XyzState, str] = {
    # @slot keys
}
_STATES = {key: state for state, key in _KEYS.items()}

#: The source's name for each event whose method is spelled otherwise.
_EVENTS: dict[str, str] = {
    # @slot events
}


class _Listeners:
    def __init__(self) -> None:
        self._all: dict[object, tuple[XyzState | None, _DataCallback]] = {}

    def add(self, state: XyzState | _DataCallback | None, callback: _DataCallback | None) -> XyzListenerRegistration:
        if state is not None and not isinstance(state, XyzState):
            state, callback = None, state
        if not callable(callback):
            raise TypeError("A listener takes a state, or None for all, and a callback.")
        key = object()
        self._all[key] = (state, callback)
        return XyzListenerRegistration(lambda: self._all.pop(key, None))

    def tell(self, subject: XyzState | None, value: object, after_each: _typing.Callable[[], None] | None = None) -> None:
        # Copying a dict is atomic, so other threads may add and detach meanwhile.
        for key, (state, callback) in self._all.copy().items():
            if subject is None or (state is not None and state is not subject) or key not in self._all:
                continue
            try:
                callback(value)
            except Exception:
                _logging.getLogger(__name__).exception("A listener of XyzMachine failed.")
            if after_each:
                after_each()


class _Engine:
    """Runs one transition at a time, and holds the queue and the listeners."""

    def __init__(self, machine: XyzMachine, initial: XyzState) -> None:
        self.before_leave = _Listeners()
        self.before_enter = _Listeners()
        self.after_leave = _Listeners()
        self.after_enter = _Listeners()
        self.unhandled = _Listeners()
        self.receivers = _Listeners()
        self.event = ""
        self.data: _typing.Any = None
        self._initial = initial
        self._machine = machine
        #: Held for a moment, around what other threads may read during a transition. A signal's
        #: handler may read too, on the thread that holds it.
        self.access = _threading.RLock()
        self._lock = _threading.RLock()
        self._queue: _collections.deque[_typing.Callable[[], bool]] = _collections.deque()
        self._change = XyzStateChangeEvent(None, initial)
        self._running = False
        self._announcing = False
        self._misused = False

    @property
    def state(self) -> XyzState:
        return self._machine._whip_current_state() or self._initial

    # Calls from the host

    def start(self, wait: bool = True) -> None:
        if self._machine._whip_current_state() or not self._lock.acquire(blocking=wait):
            return
        try:
            if not self._machine._whip_current_state() and not self._running:
                self._submit(self._begin)
        finally:
            self._lock.release()

    def send(self, event: str, data: object) -> XyzState:
        return self._call(lambda: self._process(event, data))

    def change_state(self, target: XyzState | None, data: object) -> XyzState:
        return self._call(lambda: self._follow(target, data))

    def send_data(self, target: XyzState | None, data: object) -> XyzState:
        with self._lock:
            if target is None:
                self.start()
            elif self._running:
                return self._call(lambda: self._follow(target, data) and self._deliver(data))
            else:
                self.change_state(target, data)
            self._deliver(data)
            return self.state

    def snapshot(self) -> str:
        self.start(wait=False)
        return self._machine._whip_snapshot()

    def restore(self, text: str) -> bool:
        with self._lock:
            return not self._running and self._machine._whip_restore(text)

    # Calls from the transitions

    def run_before_listeners(self, target: XyzState) -> bool:
        """Says whether the transition goes on."""
        change = self._change = XyzStateChangeEvent(self._machine._whip_current_state(), target, self.data)
        self._announcing = True
        try:
            self.before_leave.tell(change.previous_state, change, self._refuse_events)
            if not change.cancelled:
                self.before_enter.tell(target, change, self._refuse_events)
        finally:
            self._announcing = self._misused = False
        return not change.cancelled

    def run_after_listeners(self) -> None:
        self.after_leave.tell(self._change.previous_state, self._change)
        self.after_enter.tell(self._change.target_state, self._change)

    def send_next(self, event: str, data: object) -> None:
        self._queue.appendleft(lambda: self._process(event, data))

    def join_keys(self, states: _typing.List[XyzState], separator: str) -> str:
        return separator.join(_KEYS[state] for state in states)

    def split_keys(self, text: str, separator: str) -> _typing.List[XyzState]:
        """Empty unless every key is a state's."""
        keys = text.split(separator)
        return [] if any(key not in _STATES for key in keys) else [_STATES[key] for key in keys]

    def ignore(self, value: object) -> None:
        """Lets an action be an expression whose value nothing uses."""

    # The queue

    def _call(self, work: _typing.Callable[[], bool]) -> XyzState:
        with self._lock:
            self.start()
            self._submit(work)
            return self.state

    def _submit(self, work: _typing.Callable[[], bool]) -> None:
        if self._announcing:
            self._misused = True
            return
        self._queue.append(work)
        if self._running:
            return
        self._running = True
        try:
            while self._queue:
                self._queue.popleft()()
        finally:
            self._queue.clear()
            self.data = None
            self._running = False

    def _begin(self) -> bool:
        self._machine._whip_start(self._initial)
        return True

    def _process(self, event: str, data: object) -> bool:
        self.event = event
        self.data = data
        if self._machine._whip_take_event():
            return True
        self.unhandled.tell(self.state, event)
        return False

    def _follow(self, target: XyzState | None, data: object) -> bool:
        self.data = data
        if target is not None:
            self._machine._whip_change_state(target)
        return True

    def _deliver(self, data: object) -> bool:
        results: list[object] = []
        self.receivers.tell(self.state, (data, results))
        for result in results:
            if isinstance(result, XyzState):
                self.change_state(result, data)
        return True

    def _refuse_events(self) -> None:
        if self._misused:
            raise XyzStateException("A before listener of XyzMachine sent an event.")


class _Base:
    """The API that every machine has. It stands apart so that an event may have a built-in's name."""

    _engine: _Engine

    @property
    def state(self) -> XyzState:
        """Never waits for a transition."""
        self._engine.start(wait=False)
        return self._engine.state

    def enter_initial_state(self) -> None:
        """Starts the machine now. A second call does nothing."""
        self._engine.start()

    def transition(self, name: str = "", data: object = None, *, link_name: str = "") -> XyzState:
        """Sends an event by name. For an event with several parameters, the data is a list of its arguments."""
        name = name or link_name
        return self._engine.send(_EVENTS.get(name, name), data)

    def changeState(self, target: XyzState | None = None, data: object = None, *, targetState: XyzState | None = None) -> XyzState:
        """Takes an unguarded transition that leads to the target, if there is one."""
        return self._engine.change_state(target or targetState, data)

    def before_leave(self, state: XyzState | _StateCallback | None = None, callback: _StateCallback | None = None) -> XyzListenerRegistration:
        return self._engine.before_leave.add(state, callback)

    def before_enter(self, state: XyzState | _StateCallback | None = None, callback: _StateCallback | None = None) -> XyzListenerRegistration:
        return self._engine.before_enter.add(state, callback)

    def after_leave(self, state: XyzState | _StateCallback | None = None, callback: _StateCallback | None = None) -> XyzListenerRegistration:
        return self._engine.after_leave.add(state, callback)

    def after_enter(self, state: XyzState | _StateCallback | None = None, callback: _StateCallback | None = None) -> XyzListenerRegistration:
        return self._engine.after_enter.add(state, callback)

    def on_unhandled(self, callback: _typing.Callable[[XyzState, str], object]) -> XyzListenerRegistration:
        """The callback gets the state and the name of each event that nothing takes."""
        return self._engine.unhandled.add(None, lambda event: callback(self._engine.state, event))

    def on_data(self, state: XyzState | None, callback: _DataCallback, typed: _DataCallback | None = None) -> XyzListenerRegistration:
        """on_data(state or None, [type,] callback). A callback that returns a state moves there."""
        kind: _typing.Any = object if typed is None else callback

        def receive(delivery: tuple[object, list[object]]) -> None:
            data, results = delivery
            if isinstance(data, kind):
                results.append((typed or callback)(data))

        return self._engine.receivers.add(state, receive)

    def send_data(self, data: object = None, state: XyzState | None = None) -> XyzState:
        """Changes state if one is given, and runs the data listeners."""
        return self._engine.send_data(state, data)

    def send_state_data(self, state: XyzState | None = None, data: object = None, *, new_state: XyzState | None = None) -> XyzState:
        return self._engine.send_data(state or new_state, data)

    def forward_data(self, state: XyzState | None = None, data: object = None, *, new_state: XyzState | None = None) -> None:
        """As send_state_data, but returns None, so that a data listener can return the result."""
        self._engine.send_data(state or new_state, data)

    def snapshot(self) -> str:
        """Where the machine is, as text that restore takes in any language."""
        return self._engine.snapshot()

    def restore(self, text: str) -> bool:
        """Goes to a snapshot without running actions or listeners. False for an unknown state, or during a transition."""
        return self._engine.restore(text)


class XyzMachine(_Base):
    """Starts itself on first use. Calls from many threads run one transition at a time."""

    # @if impl
    def __init__(self, impl: XyzImpl, initial_state: XyzState | None = None) -> None:
        self._impl = impl
    # @else
    def __init__(self, initial_state: XyzState | None = None) -> None:
    # @end
        # @slot initial
        # @slot fields
        self._engine = _Engine(self, initial)

    # @slot members
