"""What the topics share. Importing it needs only the standard library."""

from .bench import Bench
from .report import memory, ratio, seconds, table
from .setup import ROOT, BenchmarkError, build, msolve
from .timing import Command, Entrant, Run

__all__ = [
    "ROOT",
    "Bench",
    "BenchmarkError",
    "Command",
    "Entrant",
    "Run",
    "build",
    "memory",
    "msolve",
    "ratio",
    "seconds",
    "table",
]
