"""PDF figures, read by Poppler."""

import re
import subprocess


def poppler(tool, *arguments):
    run = subprocess.run([tool, *arguments], capture_output=True, text=True, check=True)
    assert run.stderr == ""
    return run.stdout


def test_a_pdf_has_its_size_its_text_and_its_font(evolute, tmp_path):
    path = tmp_path / "figure.pdf"
    evolute(f"mesh --k 3 --z1 40 --z2 80 --plot {path} --plot-size 85x80")
    size = re.search(r"Page size: +([\d.]+) x ([\d.]+) pts", poppler("pdfinfo", path))
    assert [round(float(points) * 25.4 / 72, 2) for points in size.groups()] == [85, 80]
    text = poppler("pdftotext", path, "-")
    assert "Along the pitch line (mm)" in text
    assert "ψa" in text
    assert re.search(r"DejaVuSans .* yes yes yes", poppler("pdffonts", path))
    poppler("pdftoppm", "-png", path, tmp_path / "page")


def test_letters_that_the_font_lacks_stay_in_the_text(evolute, tmp_path):
    path = tmp_path / "figure.pdf"
    evolute(f"mesh --z1 20 --z2 40 --plot {path} --plot-title 齿轮A")
    assert "齿轮A" in poppler("pdftotext", path, "-")
