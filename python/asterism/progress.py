"""How far a load has come."""
import sys
import time
from dataclasses import dataclass

QUIET_SECONDS = 1.0
REDRAW_SECONDS = 0.1
BAR_WIDTH = 30


@dataclass(frozen=True)
class Progress:
    step: str  # What the load does after reading, and empty until then.
    bytes_read: int
    total_bytes: int  # 0 where the size is unknown.


def has_watcher() -> bool:
    """Whether standard error is a terminal or a notebook's cell."""
    return sys.stderr is not None and (sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel"))


def describe(progress: Progress) -> str:
    if progress.step:
        return progress.step
    megabytes = f"{progress.bytes_read / 1e6:,.0f} MB"
    if not progress.total_bytes:
        return megabytes
    share = min(1, progress.bytes_read / progress.total_bytes)
    return f"[{'#' * round(share * BAR_WIDTH):{BAR_WIDTH}}] {share:4.0%} {megabytes}"


class ProgressBar:
    """One line on standard error, which is erased at the end."""

    def __init__(self, quiet_seconds: float) -> None:
        self.next_drawing = time.monotonic() + quiet_seconds
        self.width = 0

    def __call__(self, progress: Progress) -> None:
        if (now := time.monotonic()) >= self.next_drawing:
            self.next_drawing = now + REDRAW_SECONDS
            line = f"Loading: {describe(progress)}".ljust(self.width)
            self.width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self.width:
            print(f"\r{' ' * self.width}\r", end="", file=sys.stderr, flush=True)
