"""STEP files, as OpenCASCADE reads them."""

import json

import numpy as np
import pytest
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepGProp import BRepGProp
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_IN, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer


def solids(path):
    reader = STEPControl_Reader()
    assert reader.ReadFile(str(path)) == IFSelect_RetDone
    reader.TransferRoots()
    explorer = TopExp_Explorer(reader.OneShape(), TopAbs_SOLID)
    found = []
    while explorer.More():
        found.append(explorer.Current())
        explorer.Next()
    return found


def volume(solid):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(solid, properties, 1e-7)
    return properties.Mass()


def section_area(body):
    x, y = np.array(body["outline_mm"]).T
    area = 0.5 * np.sum(x * np.roll(y, -1) - y * np.roll(x, -1))
    return abs(area - np.pi / 4 * (body["bore_mm"] or body["rim_mm"] or 0) ** 2)


@pytest.mark.parametrize("helix", [0, -25])
@pytest.mark.parametrize(
    "part",
    [
        "--z1 9 --z2 20 --pinion.bore 5 --name Größe",
        "--k 4 --z1 14 --z2 17 --edge-radius 0.1 --backlash 0.1 --gear pair",
        "--z1 10 --z2 40 --x1 1",
        "--z1 14 --z2 -36 --coast.pressure-angle 25 --gear wheel",
        "--z1 14 --z2 rack --wheel.length 30 --gear pair",
        "--kind cycloidal --z1 14 --z2 30 --tooth",
        "--z1 14 --z2 -36 --gear wheel --tooth",
        "--k 3 --gear tool",
    ],
)
def test_solids_are_valid_and_have_the_right_volume(evolute, tmp_path, part, helix):
    flags = f"export {part} --module 2 --helix-angle {helix} --face-width 12"
    evolute(f"{flags} -o gear.step")
    bodies = json.loads(evolute(f"{flags} --tolerance 1e-6 --json"))["bodies"]
    for solid, body in zip(solids(tmp_path / "gear.step"), bodies, strict=True):
        assert BRepCheck_Analyzer(solid).IsValid()
        assert volume(solid) == pytest.approx(12 * section_area(body), rel=5e-5)


def test_a_flank_is_the_right_hand_involute_helicoid_within_the_tolerance(evolute, tmp_path):
    evolute("export --z1 20 --module 2 --helix-angle 30 --face-width 40 --tolerance 2e-4 -o gear.stp")
    (solid,) = solids(tmp_path / "gear.stp")
    helix = np.radians(30)
    reference = 20 / np.cos(helix)
    angle = np.arctan(np.tan(np.radians(20)) / np.cos(helix))
    for radius, z in (22.0, 3), (23.3, 17), (24.8, 38):
        local = np.arccos(reference * np.cos(angle) / radius)
        half_angle = np.pi / 40 + np.tan(angle) - angle - np.tan(local) + local
        for off, is_inside in (-2e-4, True), (2e-4, False):
            turn = half_angle + off / radius - z * np.tan(helix) / reference
            point = gp_Pnt(radius * np.sin(turn), radius * np.cos(turn), z)
            assert (BRepClass3d_SolidClassifier(solid, point, 1e-7).State() == TopAbs_IN) == is_inside


FINISHED = "--tip-relief 20 --pinion.crowning 8 --pinion.end-relief 9 --wheel.twist 15 --wheel.helix-slope 10"


@pytest.mark.parametrize("helix", [0, -25])
@pytest.mark.parametrize(
    "part",
    [
        "--k 4 --z1 14 --z2 17 --edge-radius 0.1 --backlash 0.1 --gear pair",
        "--z1 9 --z2 20 --pinion.bore 5 --tooth",
        "--z1 14 --z2 -36 --coast.pressure-angle 25 --gear wheel",
        "--z1 14 --z2 rack --wheel.length 28.5 --gear pair",
    ],
)
def test_lofted_solids_are_valid_and_as_large_as_their_facets(evolute, tmp_path, part, helix):
    flags = f"export {part} --module 2 --helix-angle {helix} --face-width 12 {FINISHED} --modified"
    evolute(f"{flags} -o gear.step")
    evolute(f"{flags} -o gear.stl")
    found = solids(tmp_path / "gear.step")
    assert all(BRepCheck_Analyzer(solid).IsValid() for solid in found)
    records = np.fromfile(tmp_path / "gear.stl", dtype=[("v", "<f4", (4, 3)), ("", "<u2")], offset=84)
    facets = np.linalg.det(records["v"][:, 1:].astype(float)).sum() / 6
    assert sum(map(volume, found)) == pytest.approx(facets, rel=3e-4)


@pytest.mark.parametrize("degrees", [20, -20])
def test_a_modified_flank_has_its_depth_and_leads_at_the_end_that_meets_first(evolute, tmp_path, degrees):
    keys = "--pinion.helix-slope 10 --pinion.end-relief 6 --pinion.tip-relief 20 --tip-relief-length 0.8"
    evolute(
        f"export --z1 20 --z2 40 --module 2 --helix-angle {degrees} --face-width 20 {keys} "
        "--tip-relief-shape parabolic --modified --tooth --tolerance 2e-4 -o gear.stp"
    )
    (solid,) = solids(tmp_path / "gear.stp")
    helix = np.radians(degrees)
    reference = 20 / np.cos(helix)
    angle = np.arctan(np.tan(np.radians(20)) / np.cos(helix))
    base = reference * np.cos(angle)
    for height, z in (-0.5, 0.7), (0.9, 2.05), (1.3, 11), (1.9, 17.9), (0.2, 19.5):
        radius = reference + height
        lead = z if degrees > 0 else 20 - z
        depth = 10 * (1 - lead / 20) + 6 * max(0, 1 - min(z, 20 - z) / 2) + 20 * max(0, (height - 0.4) / 1.6) ** 2
        local = np.arccos(base / radius)
        half_angle = np.pi / 40 + np.tan(angle) - angle - np.tan(local) + local - 1e-3 * depth / base
        for side in 1, -1:
            for off, is_inside in (-2e-4, True), (2e-4, False):
                turn = side * (half_angle + off / base) - z * np.tan(helix) / reference
                point = gp_Pnt(radius * np.sin(turn), radius * np.cos(turn), z)
                assert (BRepClass3d_SolidClassifier(solid, point, 1e-7).State() == TopAbs_IN) == is_inside
