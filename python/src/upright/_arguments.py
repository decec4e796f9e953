"""Turns Python's values into the command's arguments."""

import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

PathLike = str | os.PathLike[str]
Settings = Mapping[str, Any]


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    raise TypeError(f"a scenario cannot hold {value!r}")


def yaml(value: object) -> str:
    """JSON is YAML, and keeps a string from being read as anything else."""
    return json.dumps(value, default=_plain, ensure_ascii=False)


def arguments(scenario: PathLike, settings: Settings | None, **flags: object) -> list[str]:
    """A flag that is None or False is left out, and one that is a list is repeated."""
    words = [f"--set={key}={yaml(value)}" for key, value in (settings or {}).items()]
    for name, given in flags.items():
        flag = "--" + name.replace("_", "-")
        for value in given if isinstance(given, list) else [given]:
            if value is not None and value is not False:
                words.append(flag if value is True else f"{flag}={value}")
    return [*words, "--", os.fspath(scenario)]
