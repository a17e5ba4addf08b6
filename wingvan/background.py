"""Work on a background thread, which outlives the reruns of a Streamlit script. Pages only read its state."""

import logging
from abc import ABC, abstractmethod
from threading import Event, Thread
from uuid import uuid4

from data.errors import WingvanError

log = logging.getLogger(__name__)


class BackgroundRun(ABC):
    def __init__(self, name: str) -> None:
        """Starts the work, so a subclass calls this last."""
        self.key = uuid4().hex  # so that each run's maps and pickers start afresh
        self.error: str | None = None
        self._stop = Event()
        self._thread = Thread(target=self._guard, args=(name,), name=f"wingvan-{name}", daemon=True)
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    @property
    def stopping(self) -> bool:
        return self._stop.is_set() and not self.done

    def stop(self) -> None:
        """End early and keep the best so far."""
        self._stop.set()

    def wait(self, timeout_seconds: float | None = None) -> bool:
        self._thread.join(timeout_seconds)
        return self.done

    @abstractmethod
    def _work(self) -> None: ...

    def _guard(self, name: str) -> None:
        try:
            self._work()
        except WingvanError as error:
            self.error = str(error)
        except Exception as error:
            log.exception("A %s failed", name)
            self.error = f"The {name} failed because of a fault in Wingvan ({type(error).__name__}: {error})."
