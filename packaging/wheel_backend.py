"""Builds the Python package's wheel, as a backend for pip and `build` (PEP 517), or as `wheel_backend.py BUILD OUTPUT`.

The setting `build-dir` names a CMake build to use, and CMAKE_ARGS adds to the options of a new one.
"""
import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

from bundling import bundle_libraries

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r"project\(Asterism VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"{PROJECT['name']}-{VERSION}"
INTERPRETER = f"cp{sys.version_info.major}{sys.version_info.minor}"
TAG = f"{INTERPRETER}-{INTERPRETER}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"
MODULE = "_native" + str(sysconfig.get_config_var("EXT_SUFFIX"))


def build_module(chosen: str | None) -> Path:
    build = Path(chosen).resolve() if chosen else ROOT / f"build-{INTERPRETER}"
    if not chosen or not (build / "CMakeCache.txt").exists():
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), "-G", "Ninja", "-DASTERISM_TESTS=OFF",
                        f"-DASTERISM_PYTHON={sys.executable}", *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
                       check=True)
    if not (build / "python/asterism").is_dir():
        sys.exit("The Python package needs the packages of `scripts/install-packages build python`.")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", str(build), "--target", "asterism_python", "--parallel", jobs], check=True)
    if not (module := build / "python/asterism" / MODULE).exists():
        sys.exit(f"{build} is configured for another Python than {sys.executable}.")
    return module


def metadata() -> str:
    lines = ["Metadata-Version: 2.1", f"Name: {PROJECT['name']}", f"Version: {VERSION}",
             f"Summary: {PROJECT['description']}", f"Requires-Python: {PROJECT['requires-python']}",
             "Description-Content-Type: text/markdown"]
    for extra, needs in PROJECT["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {need}; extra == "{extra}"' for need in needs)]
    return "\n".join([*lines, "", (ROOT / PROJECT["readme"]).read_text("utf-8")])


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory) / f"{NAME}.dist-info"
    folder.mkdir(exist_ok=True)
    (folder / "METADATA").write_text(metadata(), "utf-8")
    (folder / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: asterism\nRoot-Is-Purelib: false\nTag: {TAG}\n")
    (folder / "entry_points.txt").write_text("".join(
        f"[{group}]\n" + "".join(f"{name} = {target}\n" for name, target in points.items())
        for group, points in PROJECT["entry-points"].items()))
    return folder.name


def pack(content: Path, wheel: Path) -> None:
    record_name = f"{NAME}.dist-info/RECORD"
    record = [f"{record_name},,"]
    with zipfile.ZipFile(wheel, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        files = filter(Path.is_file, content.rglob("*"))
        for file in sorted(files, key=lambda each: (".dist-info" in str(each), each)):
            digest = base64.urlsafe_b64encode(hashlib.sha256(file.read_bytes()).digest()).decode().rstrip("=")
            archive.write(file, file.relative_to(content))
            record.append(f"{file.relative_to(content)},sha256={digest},{file.stat().st_size}")
        archive.writestr(record_name, "\n".join(record) + "\n")


def build_wheel(wheel_directory: str, config_settings: dict[str, str] | None = None,
                metadata_directory: str | None = None) -> str:
    module = build_module((config_settings or {}).get("build-dir"))
    with tempfile.TemporaryDirectory() as scratch:
        content = Path(scratch) / "content"
        shutil.copytree(ROOT / "python/asterism", content / "asterism", ignore=shutil.ignore_patterns("__pycache__"))
        subprocess.run(["strip", "-o", str(content / "asterism" / MODULE), str(module)], check=True)
        information = content / prepare_metadata_for_build_wheel(str(content))
        bundle_libraries(content / "asterism" / MODULE, content / "asterism.libs", information / "licenses")
        wheel = Path(scratch) / f"{NAME}-{TAG}.whl"
        pack(content, wheel)
        Path(wheel_directory).mkdir(parents=True, exist_ok=True)
        shutil.move(wheel, Path(wheel_directory) / wheel.name)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """It holds the files that git knows."""
    names = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, capture_output=True, text=True).stdout
    sdist = Path(sdist_directory) / f"{NAME}.tar.gz"
    with tarfile.open(sdist, "w:gz") as archive, tempfile.TemporaryDirectory() as scratch:
        for name in filter(None, names.split("\0")):
            archive.add(ROOT / name, f"{NAME}/{name}")
        archive.add(Path(scratch, prepare_metadata_for_build_wheel(scratch), "METADATA"), f"{NAME}/PKG-INFO")
    return sdist.name


if __name__ == "__main__":
    print(Path(sys.argv[2]) / build_wheel(sys.argv[2], {"build-dir": sys.argv[1]}))
