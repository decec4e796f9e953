import subprocess

import pytest


@pytest.fixture(autouse=True)
def children(monkeypatch):
    """The processes that a test has started. None may be left when it ends."""
    started = []

    class Watched(subprocess.Popen):
        def __init__(self, *args, **kwargs):
            super().__init__(*args, **kwargs)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Watched)
    yield started
    left = [child for child in started if child.poll() is None]
    for child in left:
        child.kill()
    assert not left
