"""An older commit of Asterism, built with today's driver so that both sides of a race are timed alike."""
import shutil
import subprocess
import sys
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path

from ..options import ROOT
from ..programs import Failure, output_of, started
from .asterism import Asterism


@dataclass
class Baseline:
    name: str
    asterism: Asterism  # It loads stores of its own, as their format may differ from today's.


def resolve(repository: Path, commit: str) -> str:
    try:
        return output_of(["git", "-C", repository, "rev-parse", "--verify", "--end-of-options",
                          f"{commit}^{{commit}}"]).strip()
    except Failure:
        raise Failure(f"'{commit}' is neither a commit nor a folder with asterism-measure") from None


def export(repository: Path, commit: str, source: Path) -> None:
    """Writes the commit's files, without its benchmark, unless an earlier run has done so."""
    if source.exists():
        return
    unfinished = source.with_suffix(".part")
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(parents=True)
    with started(["git", "-C", repository, "archive", commit], stdout=subprocess.PIPE) as archive:
        output_of(["tar", "--extract", "--directory", unfinished], archive.process.stdout)
        archive.finish()
    shutil.rmtree(unfinished / "bench", ignore_errors=True)
    unfinished.rename(source)


def add_driver(source: Path) -> None:
    """A file that has not changed keeps its time, so that it is not compiled again."""
    for origin, folder in (("baseline", source / "bench"), ("driver", source / "bench" / "driver")):
        folder.mkdir(exist_ok=True)
        for file in (ROOT / "bench" / origin).iterdir():
            copy = folder / file.name
            if not copy.exists() or copy.read_bytes() != file.read_bytes():
                copy.write_bytes(file.read_bytes())


def build(source: Path, threads: int) -> Path:
    folder = source / "build"
    if not (folder / "build.ninja").exists():
        output_of(["cmake", "-S", source, "-B", folder, "-G", "Ninja", "-DCMAKE_BUILD_TYPE=Release",
                   "-DASTERISM_TESTS=OFF"])
    with started(["ninja", "-C", folder, "-j", threads, "asterism", "asterism-measure"],
                 stdout=sys.stderr.fileno()) as ninja:
        ninja.finish()
    return folder


def prepare_baseline(wanted: str, ours: Asterism) -> Baseline:
    """`wanted` is a commit, or the folder of a finished build."""
    if (Path(wanted) / "asterism-measure").is_file():
        programs = Path(wanted).resolve()
        work = ours.work / "baselines" / f"folder-{sha256(bytes(programs)).hexdigest()[:12]}"
        return Baseline(f"the build in {programs}", replace(ours, build=programs, work=work))
    commit = resolve(ROOT, wanted)
    work = ours.work / "baselines" / commit
    export(ROOT, commit, work / "source")
    add_driver(work / "source")
    return Baseline(commit[:7], replace(ours, build=build(work / "source", ours.threads), work=work))
