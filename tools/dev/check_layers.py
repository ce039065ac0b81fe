"""Checks from the includes that each folder of host/, and cuda/, uses only the layers below it."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may also use whatever those that it names may use. docs/architecture.md explains the layers.
MAY_USE: dict[str, list[str]] = {
    "support": [],
    "kernels": ["support"],
    "graph": ["kernels"],
    "objectives": ["graph"],
    "cpu": ["kernels"],
    "cuda": ["kernels"],
    "device": ["cpu", "objectives"],
    "population": ["kernels"],
    "dispatch": ["population", "graph"],
    "operators": ["dispatch"],
    "methods": ["operators"],
    "search": ["methods", "device"],
    "scales": ["search"],
    "resampling": ["scales"],
    "": ["resampling"],
    "io/text": ["support"],
    "io/tables": ["io/text", "graph"],
    "io/bytes": ["io/text"],
    "io/formats": ["io/tables", "io/bytes"],
    "io/matching": ["io/text", "graph"],
    "io/partition": ["io/tables", "io/bytes", "io/matching"],
}
# Only `device` chooses a back end; the layers above it reach one through `Backend`.
NOT_PASSED_ON = {"cpu"}


def allowed(folder: str) -> set[str]:
    below = {indirect for used in MAY_USE[folder] for indirect in allowed(used)}
    return {folder, *MAY_USE[folder], *(below - NOT_PASSED_ON)}


def faults(root: Path) -> Iterator[str]:
    for path in sorted([*(root / "host").rglob("*.?pp"), *(root / "cuda").rglob("*.[ch]*")]):
        name = path.relative_to(root)
        folder = "cuda" if name.parts[0] == "cuda" else "/".join(name.parts[1:-1])
        if folder not in MAY_USE:
            yield f"{name}: its folder is in no layer"
            continue
        for used in re.findall(r'^#include "(.+)/[^/]+"', path.read_text(), re.MULTILINE):
            within_cuda = (path.parent / used).resolve() == (root / folder).resolve()
            if used != "modcsa" and not within_cuda and used not in allowed(folder):
                yield f"{name}: {folder} may not use {used}"


if __name__ == "__main__":
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[2]
    sys.exit("\n".join(faults(root)) or None)
