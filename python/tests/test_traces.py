import pickle

import numpy as np
import pandas as pd
import pytest

from evolute_gears import Design, InputError

DIAMETERS = np.linspace(73.5, 84, 30)
FORM = 3 * np.sin(0.6 * (DIAMETERS - 74))
PLACES = np.linspace(0, 30, 4)


def pair(deviation: object) -> Design:
    return Design({"z1": 26, "z2": 41, "module": 3, "backlash": 0.1, "pinion.deviation": deviation})


def error(deviation: object) -> float | None:
    return pair(deviation).mesh().transmission_error_um


def test_a_trace_is_rows_an_array_or_a_frame() -> None:
    rows = np.column_stack([DIAMETERS, FORM])
    expected = error(rows.tolist())
    assert expected is not None and expected > 1
    for given in (
        rows,
        pd.DataFrame(rows),
        pd.DataFrame({"deviation [mm]": FORM / 1e3, "Radius": DIAMETERS / 2}),
        pd.Series(FORM, index=DIAMETERS),
        np.rec.fromarrays([DIAMETERS, FORM], names="d,f"),
    ):
        assert error(given) == pytest.approx(expected, abs=1e-6)
    with pytest.raises(InputError, match="must hold numbers"):
        pair(pd.DataFrame({"d": DIAMETERS, "f": "none"}))


def test_a_grid_is_rows_of_three_or_a_pivot_table() -> None:
    rows = [[d, z, f * (1 + z / 30)] for d, f in zip(DIAMETERS, FORM, strict=True) for z in PLACES]
    frame = pd.DataFrame(rows, columns=["diameter", "face", "deviation"])
    for given in frame, frame.pivot(index="diameter", columns="face", values="deviation"):
        assert error(given) == pytest.approx(error(rows), abs=1e-6)
    assert pickle.loads(pickle.dumps(pair(rows))) == pair(rows)


def test_the_pictures_and_the_export_have_the_trace() -> None:
    design = pair(np.column_stack([DIAMETERS, FORM]))
    assert "Measured" in design.mesh().figure("inspection").to_svg()
    load = Design(design, torque=200, sharing="elastic").load()
    assert "Greatest pressure" in load.figure("pattern").to_svg()
    assert np.nanmax(load.table("pattern")["pressure_mpa"]) == pytest.approx(load.max_pressure_mpa, rel=0.02)
    assert len(design.outline(modified=True)) > len(design.outline())
