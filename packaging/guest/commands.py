"""Running programs on the host."""

import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent.parent


class Failure(Exception):
    """Something that the test needs or expects is not so."""


def run(*command: str | Path, cwd: Path | None = None, feed: str = "") -> str:
    """Returns what a command printed, or fails with it."""
    done = subprocess.run(command, cwd=cwd, input=feed, capture_output=True, text=True)
    if done.returncode != 0:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout
