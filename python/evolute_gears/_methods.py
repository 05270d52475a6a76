"""Algorithms of your own, for `Design.methods`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias, TypedDict, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import real
from ._types import Array, Function


class FlankPoint(NamedTuple):
    """The rack's flank at one height, in modules."""

    offset: float
    """y, along the datum line."""
    slope: float
    """y′, the tangent of the pressure angle."""
    bend: float
    """y″."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Cutting:
    """What an algorithm for the pinion's tooth or its line of action is given. Lengths are in modules."""

    flank: Callable[[float], FlankPoint]
    """The rack's y, y′ and y″ at a height above the datum line. Its calls are counted."""
    radii: Array
    """The radii at which an answer is wanted."""
    teeth: int
    shift: float
    helix_angle: float
    """In radians."""
    thickness: float
    """The tooth's thickness on the datum line, before `thinning` is taken off for backlash."""
    thinning: float
    depth: float
    """How deep the tool cuts under the datum line."""
    corner_radius: float
    """The radius of the tool's corners."""


Algorithm = TypeVar("Algorithm")
Named: TypeAlias = Algorithm | Mapping[str, Algorithm]


class Algorithms(TypedDict, total=False):
    """The options of `Design.methods`."""

    rack: Named[Callable[[], Function | tuple[Function, int]]]
    tooth: Named[Callable[[Cutting], ArrayLike]]
    line_of_action: Named[Callable[[Cutting], ArrayLike]]
    tip_crossing: Named[Callable[[Callable[[float], tuple[float, float]], float, float], float]]


def _cutting(fields: dict[str, Any]) -> Cutting:
    """A `Cutting` from the plain values that the native module gives."""
    native_flank = fields["flank"]

    def flank(height: float) -> FlankPoint:
        return FlankPoint(*native_flank(height))

    return Cutting(**{**fields, "flank": flank, "radii": np.array(fields["radii"])})


def _number(given: Any) -> float:
    # NumPy is slow on one number, and these calls are timed.
    return given if isinstance(given, float) else float(real(given))


def _plain(task: str, algorithm: Callable[..., Any]) -> Callable[..., Any]:
    """An algorithm as the native module calls it."""

    def build() -> Any:
        built = algorithm()
        offset, evaluations = built if isinstance(built, tuple) else (built, 0)
        return lambda height: _number(offset(height)), evaluations

    def find_root(*bracket: Any) -> float:
        return _number(algorithm(*bracket))

    def cut(fields: dict[str, Any]) -> Any:
        return real(algorithm(_cutting(fields))).tolist()

    return {"rack": build, "tip_crossing": find_root}.get(task, cut)


def entries(algorithms: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    for task, given in algorithms.items():
        if task not in Algorithms.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {task!r}")
        named = given if isinstance(given, Mapping) else {getattr(given, "__name__", "own"): given}
        for name, algorithm in named.items():
            if not callable(algorithm):
                raise TypeError(f"{task} takes a function, or functions by their names")
            yield {"task": task, "name": str(name), "run": _plain(task, algorithm)}
