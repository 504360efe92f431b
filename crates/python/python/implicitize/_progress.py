"""The line that shows how far a long call has come, in a terminal or a notebook."""

import shutil
import sys
import time

BAR_CELLS = 20
"""Short enough to leave room for the name of a stage in a terminal of 80 columns."""


def is_watched() -> bool:
    """Whether standard error goes to a person, and not to a file or a pipe."""
    is_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return is_notebook or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """One line of standard error, which is rewritten in place. The native module drives it."""

    def __init__(self) -> None:
        self._width = 0
        self._stage = ""
        self._first_time = 0.0
        self._first_done = 0

    def show(self, stage: str, done: int, total: int | None) -> None:
        """Says that `done` steps of `stage` are finished, out of `total` if that is known."""
        if stage != self._stage or done < self._first_done:
            self._stage = stage
            self._first_time = time.monotonic()
            self._first_done = done
        if not total:
            self._write(f"{stage} {done}")
            return
        filled = BAR_CELLS * min(done, total) // total
        line = f"{stage} [{'#' * filled:{BAR_CELLS}}] {done}/{total}"
        if self._first_done < done <= total:
            seconds_per_step = (time.monotonic() - self._first_time) / (done - self._first_done)
            line += f", about {seconds_per_step * (total - done):.0f} s left"
        self._write(line)

    def clear(self) -> None:
        """Takes the line off the screen until the next step."""
        if self._width:
            self._write("")

    def _write(self, line: str) -> None:
        if not is_watched():
            return
        # A line that wraps could not be overwritten.
        line = line[: shutil.get_terminal_size().columns - 1]
        # Blanks wipe the rest of the last line, since a notebook takes no escape codes for that.
        sys.stderr.write(f"\r{line:{self._width}}\r")
        sys.stderr.flush()
        self._width = len(line)
