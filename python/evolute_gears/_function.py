"""A Python function as a rack. It is read at many heights, and is then a rack of points like any other."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from . import _arguments, _native
from ._errors import bad_input
from ._types import Function

# The number of heights at which a function is sampled.
HEIGHTS = 257
# The keys that take a function, each with the prefix of its flank's keys.
FLANKS = {"formula": "", "rack": "", "rack.formula": "", "coast": "coast.", "coast.formula": "coast."}
FLANKS |= {f"{gear}.rack{key}": f"{gear}.rack." for gear in ("pinion", "wheel") for key in ("", ".formula")}


def _reach(design: _native.Design, prefix: str) -> float:
    """The depth of the deeper tool of the rack whose keys have this prefix."""
    defaults = {key["name"]: key["default"] for key in _native.design_keys()}
    own = prefix if prefix.endswith(".rack.") else ""
    shared = sum(
        next(size for size in (design.get(own + key), design.get(key), defaults[key]) if size is not None)
        for key in ("addendum", "clearance")
    )
    return float(max(shared, *(design.get(f"{gear}.dedendum") or 0 for gear in ("pinion", "wheel"))))


def _offset(function: Function, height: float) -> float:
    # A function may give its derivatives too.
    given = np.ravel(function(height))[0]
    name = getattr(function, "__name__", "a function")
    try:
        offset = float(_arguments.real(given))
    except ValueError:
        raise bad_input("formula", name, f"gives {given} at x = {height:.4f}, which is no real number") from None
    if not math.isfinite(offset):
        raise bad_input("formula", name, f"is not finite at x = {height:.4f}")
    return offset


def keys(functions: Mapping[str, Function], design: _native.Design) -> Iterator[tuple[str, Any]]:
    """The keys that give these flanks' functions to a design, over its tools' whole depth."""
    for prefix, function in functions.items():
        heights = (_reach(design, prefix) * np.linspace(-1, 1, HEIGHTS)).tolist()
        yield f"{prefix}kind", "points"
        yield f"{prefix}points", [[height, _offset(function, height)] for height in heights]
        # The unit of earlier points must not apply to these. The coast flank would inherit the drive flank's.
        if design.get(f"{prefix}points_unit") or design.get("points_unit"):
            yield f"{prefix}points_unit", "modules"
