import pickle

import numpy as np
import pandas as pd
import pytest

from evolute_gears import Design, EvoluteError, InputError, OutputError


def test_a_gears_keys_are_nested_or_dotted():
    nested = Design(z1=20, pinion={"material": "40H"})
    assert nested == Design(z1=20, **{"pinion.material": "40H"}) == Design({"z1": 20, "pinion.material": "40H"})
    assert dict(nested) == {"z1": 20, "pinion.material": "40H"}
    assert nested != Design(z1=20, wheel={"material": "40H"})


def test_numpy_values_are_taken():
    given = Design(z1=np.int32(20), x1=np.float32(0.5), tip_shortening=np.True_, angles=np.array([20, 21, 22, 23]))
    assert given == Design(z1=20.0, x1=0.5, tip_shortening=True, angles=[20.0, 21.0, 22.0, 23.0])


def test_replace_drops_what_it_supersedes(design):
    changed = design.replace(torque=50, kind="involute", face_width=None)
    assert changed["torque"] == 50
    assert {"power", "k", "face_width"} & changed.keys() == set()
    assert design["power"] == 6


def test_every_written_form_reads_back(design, tmp_path):
    design.save(tmp_path / "design.json")
    copies = [
        Design.from_file(tmp_path / "design.json"),
        Design.from_text(design.to_toml()),
        Design(design.to_dict()),
        Design(**design),
        eval(repr(design)),
        pickle.loads(pickle.dumps(design)),
    ]
    assert copies == [design] * 6
    assert len({design, *copies}) == 1


def test_a_resolved_design_needs_no_file(tmp_path):
    flank, file = Design(k=3).rack().flank, tmp_path / "flank.csv"
    np.savetxt(file, flank, delimiter=",")
    design = Design(file=file, z1=40, z2=80)
    resolved, ratio = design.resolved(), design.mesh().contact_ratio.transverse
    file.unlink()
    assert resolved.mesh().contact_ratio.transverse == ratio
    assert Design(points=flank, z1=40, z2=80).mesh().contact_ratio.transverse == pytest.approx(ratio)


def test_bad_keys_are_reported_together_and_at_once():
    with pytest.raises(ValueError, match="did you mean pressure_angle") as caught:
        Design(presure_angle=15, module=-1)
    assert isinstance(caught.value, EvoluteError)
    assert [problem.key for problem in caught.value.problems] == ["presure_angle", "module"]
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), copy.problems) == (InputError, str(caught.value), caught.value.problems)


def test_a_problem_names_its_file_and_line(tmp_path):
    file = tmp_path / "bad.toml"
    file.write_text("[pair]\nz1 = 20\nz2 = 40.5\n")
    with pytest.raises(InputError) as caught:
        Design.from_file(file)
    (problem,) = caught.value.problems
    assert (problem.key, problem.value, problem.file, problem.line) == ("z2", "40.5", file, 3)


@pytest.mark.parametrize(
    ("call", "key"),
    [
        (lambda d: Design(z1=object()), "z1"),
        (lambda d: Design(z1=10**30), "z1"),
        (lambda d: Design(x1=np.nan), "x1"),
        (lambda d: Design(format=2), "format"),
        (lambda d: Design(pinion={"bore": 5}, **{"pinion.bore": 6}), "pinion.bore"),
        (lambda d: d.replace(nonsense=None), "nonsense"),
        (lambda d: d.replace(z1=None).mesh(), "z1"),
        (lambda d: d.stress(refine=-1), "refine"),
        (lambda d: d.outline("pair"), "gear"),
        (lambda d: d.mesh().figure("nonsense"), "view"),
        (lambda d: d.mesh().line_of_action(count=10**12), "count"),
        (lambda d: d.load().table(count=5, step=1), "step"),
        (lambda d: d.sweep({"z1": 20}), "z1"),
        (lambda d: d.sweep(cases={"z1": [20, 30], "z2": [40]}), "z2"),
        (lambda d: d.optimize(free={"x1": [0, 0.5]}, maximize="life_h"), "x1"),
    ],
)
def test_bad_input_names_its_key(design, call, key):
    with pytest.raises(InputError) as caught:
        call(design)
    assert [problem.key for problem in caught.value.problems] == [key]


def test_a_file_that_cannot_be_written_is_an_os_error(design, tmp_path):
    with pytest.raises(OSError, match="cannot write") as caught:
        design.save(tmp_path / "no folder" / "design.toml")
    assert type(pickle.loads(pickle.dumps(caught.value))) is OutputError


def test_points_in_a_data_frame_are_taken_by_name():
    x = np.linspace(-1.3, 1.3, 20)
    rows = np.column_stack([x, 0.3 * x])
    for frame in pd.DataFrame({"Y": 0.3 * x, "note": "", "x": x}), pd.DataFrame(rows):
        assert Design(points=frame) == Design(points=rows)
    with pytest.raises(InputError, match="columns x and y"):
        Design(points=pd.DataFrame(np.column_stack([x, rows])))


def test_a_stored_result_opens_as_its_design(design):
    assert Design(design.mesh().to_dict()) == design.resolved()


@pytest.mark.parametrize("narrow", [np.float32, np.float16])
def test_a_narrow_float_is_the_decimal_that_it_prints(narrow):
    design = Design(k=3, z1=30, z2=60, x1=narrow(0.1), x2=-0.1)
    assert design.mesh().design["x1"] == 0.1
    numbers = [0.3, 0.01, 0.1]
    array = np.array(numbers, narrow)
    for given in array, list(array), pd.Series(array):
        assert Design(coefficients=given)["coefficients"] == numbers
        assert Design(z1=30, z2=60).sweep({"x1": given})["x1"].tolist() == numbers
    table = np.column_stack([array, array])
    for given in table, list(table), pd.DataFrame(table):
        assert Design(points=given)["points"] == [[number, number] for number in numbers]
    cases = pd.DataFrame({"x1": pd.array([0.1, None], "Float32")})
    assert Design(z1=30, z2=60).sweep(cases=cases)["x1"][0] == 0.1
    assert Design(over={"x1": (narrow(0.1), narrow(0.3))}) == Design(over="x1=0.1..0.3")


def test_a_structured_arrays_fields_are_taken_by_name():
    rows = [[x, 0.33 * x + 0.05 * x**3] for x in np.linspace(-1.3, 1.3, 27).tolist()]
    swapped = np.array([(y, x) for x, y in rows], dtype=[("Y", float), ("X", float)])
    assert Design(points=swapped)["points"] == rows
    assert Design(points=np.rec.fromrecords(rows))["points"] == rows
    with pytest.raises(InputError, match="x and y"):
        Design(points=swapped.astype([("offset", float), ("height", float)]))
    ratio = "contact_ratio.transverse"
    expected = pytest.approx(Design(points=rows, z1=30, z2=60).mesh()[ratio])
    assert Design(z1=30, z2=60).sweep({"points": [swapped]})[ratio][0] == expected
    assert Design(z1=30, z2=60).sweep(cases=[{"points": swapped}])[ratio][0] == expected
