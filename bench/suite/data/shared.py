"""The sets of the shared folder, which are other people's work and so are not in this repository."""
from pathlib import Path

from .datasets import Dataset, given
from .queries import read_queries

DATA = "data.nt.xz"
BSBM_SETS = ("cliffs", "bi", "operators")


def bsbm(shared: Path, queries: str | None = None) -> Dataset:
    return given(shared / "bsbm" / DATA, read_queries(shared / "bsbm" / queries) if queries else [], "bsbm")


def subfolders(folder: Path) -> list[Path]:
    return sorted(each for each in folder.iterdir() if each.is_dir())


def paths(shared: Path) -> list[Dataset]:
    return [given(shared / "workloads" / folder.name / DATA, read_queries(folder), folder.name)
            for folder in subfolders(shared / "paths")]


def real(shared: Path) -> list[Dataset]:
    return [given(folder / DATA, read_queries(folder), folder.name) for folder in subfolders(shared / "real")]
