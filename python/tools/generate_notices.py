"""Writes the licence notices of the crates that the wheel contains. Run it after Cargo.lock has changed."""

import json
import re
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
NOTICES = ROOT / "python/THIRD-PARTY-NOTICES.txt"
FILE_NAME = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense)", re.IGNORECASE)
HEAD = """The native module of evolute-gears contains the crates below, and the font DejaVu Sans, which is in the crate dejavu.
python/tools/generate_notices.py writes this file from Cargo.lock.
"""


def linked_crates() -> list[dict[str, Any]]:
    """The crates of others that are linked on any platform. Macros and build scripts are not."""
    command = ["cargo", "metadata", "--locked", "--format-version", "1"]
    metadata = json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    packages = {package["id"]: package for package in metadata["packages"]}
    dependencies = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    waiting = [key for key, package in packages.items() if package["name"] == "evolute-python"]
    linked = set()
    while waiting:
        key = waiting.pop()
        if key in linked or any("proc-macro" in target["kind"] for target in packages[key]["targets"]):
            continue
        linked.add(key)
        waiting += [used["pkg"] for used in dependencies[key] if any(use["kind"] is None for use in used["dep_kinds"])]
    return [packages[key] for key in linked if packages[key]["source"]]


def licence_texts(crate: dict[str, Any]) -> list[str]:
    """A crate's licence files at any depth, since a font or a table in it may have its own."""
    files = sorted(Path(crate["manifest_path"]).parent.rglob("*"))
    texts = [file.read_text(encoding="utf-8") for file in files if FILE_NAME.match(file.name) and file.is_file()]
    return ["\n".join(line.rstrip() for line in text.splitlines()).strip("\n") for text in texts]


def notices() -> str:
    """A list of the crates, and then each text once, under the crates that have it."""
    lines: dict[str, None] = {}
    texts: dict[str, str] = {}
    owners: dict[str, dict[str, None]] = {}
    for crate in sorted(linked_crates(), key=lambda crate: (crate["name"], crate["version"])):
        own = licence_texts(crate)
        authors = ", ".join(crate["authors"]) or "its authors"
        remark = "" if own else f". By {authors}. It comes with no licence file; the standard text applies"
        lines[f"{crate['name']}: {crate['license']}{remark}"] = None
        for text in own:
            words = " ".join(text.split())
            texts.setdefault(words, text)
            owners.setdefault(words, {})[crate["name"]] = None
    sections = [f"{'=' * 80}\n{', '.join(owners[words])}\n{'-' * 80}\n{text}\n" for words, text in texts.items()]
    return "\n".join([HEAD, *lines, "", *sections])


if __name__ == "__main__":
    NOTICES.write_text(notices(), encoding="utf-8", newline="\n")
