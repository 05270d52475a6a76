import pickle

import pytest

from evolute_gears import Design, InputError, OutputError, compare

DUTY = Design(z1=24, z2=60, module=3, torque=150)


def test_a_range_in_any_form_gives_the_worst_and_says_where():
    forms = [{"torque": (150, 600)}, "torque=150..600", ["torque=150..600"], {"torque=150..600"}, {"torque": "150..600"}]
    designs = [DUTY.replace(over=form) for form in forms]
    assert all(design == designs[0] for design in designs)
    load = designs[0].load()
    assert load.max_pressure_mpa == pytest.approx(2 * DUTY.load().max_pressure_mpa)
    assert load.worst_at.max_pressure_mpa.torque == 600
    table = load.table("range")
    assert max(table["worst"][table["result"] == "max_pressure_mpa"]) == load.max_pressure_mpa
    assert "Torque" in compare(designs[0]).figure("range").to_svg()
    with pytest.raises(InputError, match="needs a range"):
        Design(over={"torque": 5})


def test_safety_factors_are_limits_over_stresses():
    stress = DUTY.replace(pinion={"root_limit": 400}).stress()
    assert stress.pinion.root_safety == pytest.approx(400 / stress.pinion.root_stress_mpa)
    assert stress.max_torque_n_m == pytest.approx(150 * stress.pinion.root_safety)


def test_a_verdict_gives_its_winners_and_saves_them(tmp_path):
    verdict = pickle.loads(pickle.dumps(DUTY.best(kinds=["involute", "sine"], budget=60, waive="pinion.undercut")))
    assert len(verdict.rules) == 6
    verdict.save(tmp_path / "best")
    first = verdict.winners[0]
    assert first.design.load().max_pressure_mpa == first.objective == verdict.objective
    assert Design.from_file(tmp_path / "best" / f"{first.kind}.toml").resolved() == first.design
    assert (tmp_path / "best" / "report.html").read_text(encoding="utf-8") == verdict.to_html()
    with pytest.raises(OutputError, match="cannot write"):
        verdict.save(tmp_path / "best" / "report.html")
    own = tmp_path / "involute.toml"
    own.write_text("z1 = 20")
    with pytest.raises(InputError, match="no record of writing it"):
        verdict.save(tmp_path)
    assert own.read_text() == "z1 = 20"
