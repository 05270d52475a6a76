"""Seeded random gears, drawn by ezdxf within 1 µm at module 2, read back and meshed with their true mates."""

import io
import json
import os
import subprocess
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
from ezdxf.math import bulge_3_points
from scipy.interpolate import splev, splprep
from scipy.spatial import KDTree

TOLERANCE = 1e-3
GEARS = 12 * int(os.environ.get("EVOLUTE_FUZZ", "1"))
# The drawings that are not yet read well enough, as docs/validation.md says. Each must leave this list once it passes.
MISSED = {(2, "beziers"), (5, "arcs"), (5, "beziers"), (10, "polylines"), (10, "arcs"), (11, "arcs")}


def as_xy(points):
    return np.column_stack([points.real, points.imag])


def chord_lengths(points):
    return np.concatenate([[0], np.cumsum(abs(np.diff(points)))])


def evenly(points, step):
    lengths = chord_lengths(points)
    return np.interp(np.linspace(0, lengths[-1], 8 + int(lengths[-1] / step)), lengths, points)


def is_near(curve, run):
    """Whether each point of a run lies within the tolerance of a curve."""
    return KDTree(as_xy(evenly(curve, 1e-4))).query(as_xy(run))[0].max() < TOLERANCE


def longest_pieces(run, curve_of):
    """The run in pieces, each as long as the curve that stands for it stays near."""
    start = 0
    while start < len(run) - 1:
        low, high = min(start + 3, len(run) - 1), len(run)
        while high - low > 1:
            middle = (low + high) // 2
            piece = run[start : middle + 1]
            low, high = (middle, high) if is_near(curve_of(piece), piece) else (low, middle)
        end = low if low > len(run) - 2 or low < len(run) - 4 else (start + len(run)) // 2
        yield run[start : end + 1]
        start = end


def bulge(piece):
    ends_and_middle = as_xy(piece[[0, -1, len(piece) // 2]])
    return bulge_3_points(*ends_and_middle) if len(piece) > 2 else 0


def arc(piece):
    angle = 4 * np.arctan(bulge(piece)) or 1e-9
    return piece[0] + (piece[-1] - piece[0]) * np.expm1(1j * angle * np.linspace(0, 1, 200)) / np.expm1(1j * angle)


def bernstein(t):
    return np.column_stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])


def bezier_controls(piece):
    basis = bernstein(chord_lengths(piece) / chord_lengths(piece)[-1])
    if len(piece) < 4:
        return np.linspace(piece[0], piece[-1], 4)
    inner = np.linalg.lstsq(basis[:, 1:3], piece - basis[:, [0, 3]] @ piece[[0, -1]])[0]
    return np.array([piece[0], *inner, piece[-1]])


def as_polyline(run):
    pieces = longest_pieces(run, lambda piece: piece[[0, -1]])
    return [("chord", piece[[0, -1]], 0) for piece in pieces]


def as_arcs(run):
    return [("chord", piece[[0, -1]], bulge(piece)) for piece in longest_pieces(run, arc)]


def as_beziers(run):
    pieces = longest_pieces(run, lambda piece: bernstein(np.linspace(0, 1, 200)) @ bezier_controls(piece))
    return [("spline", bezier_controls(piece), [0] * 4 + [1] * 4) for piece in pieces]


def as_spline(run):
    """The smoothest cubic spline that stays near, over fillet, flank and rounded tip alike."""
    weights = np.ones(len(run))
    weights[[0, -1]] = 1e4
    for miss in TOLERANCE * 0.8 ** np.arange(40):
        spline, _ = splprep(as_xy(run).T, w=weights, s=len(run) * miss**2)
        if is_near([1, 1j] @ np.array(splev(np.linspace(0, 1, 2000), spline)), run):
            return [("spline", [1, 1j] @ np.array(spline[1]), list(spline[0]))]
    raise AssertionError("no spline stays near")


DRAWERS = {"polylines": as_polyline, "arcs": as_arcs, "beziers": as_beziers, "splines": as_spline}


def runs_of_one_pitch(outline, teeth):
    """The smooth runs of a tooth's two sides and of its lands, which end at its corners and on its two circles."""
    radii = abs(outline)
    on_land = np.minimum(radii - radii.min(), radii.max() - radii) < 1e-9
    pitch = np.roll(outline, -np.argmin(radii))[: (len(outline) - 1) // teeth + 1]
    on_land = np.roll(on_land, -np.argmin(radii))[: len(pitch)]
    steps = np.diff(pitch)
    is_land = on_land[1:] & on_land[:-1]
    is_end = (abs(np.angle(steps[1:] / steps[:-1])) > 0.03) | (is_land[1:] != is_land[:-1])
    ends = [0, *(1 + np.flatnonzero(is_end)), len(pitch) - 1]
    return [evenly(pitch[start : end + 1], 0.004) for start, end in pairwise(ends)]


def draw(outline, teeth, drawer, path):
    shapes = [shape for run in runs_of_one_pitch(outline, teeth) for shape in DRAWERS[drawer](run)]
    document = ezdxf.new(units=ezdxf.units.MM)
    space = document.modelspace()
    for tooth in range(teeth):
        for sort, points, more in shapes:
            placed = as_xy(points * np.exp(2j * np.pi * tooth / teeth + 0.3j) + (70 - 20j))
            if sort == "spline":
                space.add_open_spline(placed, knots=more)
            else:
                space.add_lwpolyline([(*placed[0], more), (*placed[1], 0)], format="xyb")
    document.saveas(path)


def random_pair(evolute, seed):
    """A pair that works, as its flags, its rack's keys and its results. Half have 14 teeth or fewer."""
    random = np.random.default_rng(seed)
    while True:
        teeth = int(random.integers(*[(6, 15), (15, 61)][seed % 2]))
        angle = round(random.uniform(16, 25), 1)
        kind = [{"kind": "involute"}, {"kind": "evolute", "k": round(random.uniform(3, 12), 1)}, {"kind": "sine"}]
        rack = kind[seed % 3] | {"pressure-angle": angle}
        shift = round(random.uniform(0, 0.4), 2) * (seed % 4 < 2)
        pair = f"--z1 {teeth} --z2 {random.integers(25, 70)} --x1 {shift} --x2 {0 - shift} --module 2"
        flags = " ".join(f"--{key} {value}" for key, value in rack.items())
        try:
            mesh = json.loads(evolute(f"mesh {pair} {flags} --json"))
        except subprocess.CalledProcessError:
            continue
        if mesh["workable"] and "thin_tool" not in {warning["code"] for warning in mesh["warnings"]}:
            return pair, flags, mesh


@pytest.mark.parametrize("drawer", DRAWERS)
@pytest.mark.parametrize("seed", range(GEARS))
def test_a_drawn_gear_runs_with_its_true_mate_as_the_true_gear_does(evolute, tmp_path, request, seed, drawer):
    if (seed, drawer) in MISSED:
        request.applymarker(pytest.mark.xfail(raises=AssertionError, strict=True))
    pair, rack, mesh = random_pair(evolute, seed)
    teeth = mesh["design"]["pair"]["z1"]
    table = evolute(f"export {pair} {rack} --tolerance 1e-6")
    outline = np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1) @ [1, 1j]
    draw(outline, teeth, drawer, tmp_path / "gear.dxf")
    true_flags = f"{pair} {rack} --torque {teeth**2 / 8} --sharing elastic --json"
    drawn_flags = f"{true_flags} --pinion.rack.kind tooth --pinion.rack.file gear.dxf"
    truth, read = (json.loads(evolute(f"load {flags}")) for flags in (true_flags, drawn_flags))
    ratios = [result["contact_ratio"]["transverse"] for result in (truth, read)]
    pressures = [result["max_pressure_mpa"] for result in (truth, read)]
    stressed = (json.loads(evolute(f"stress {flags}")) for flags in (true_flags, drawn_flags))
    stresses = [result["pinion"]["root_stress_mpa"] for result in stressed]
    stated = read["max_pressure_uncertainty_mpa"] or 0
    print(pair, rack, mesh["pinion"]["undercut"], ratios, stresses, pressures, stated)
    assert read["workable"]
    assert ratios[1] == pytest.approx(ratios[0], abs=0.02)
    assert stresses[1] == pytest.approx(stresses[0], rel=0.03)
    assert pressures[1] == pytest.approx(pressures[0], abs=max(0.03 * pressures[0], stated))
