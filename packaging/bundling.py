"""Copies the shared libraries that a module needs to beside it, under names that no other library in a process has."""
import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

# A process must have only one of each of these, and every Linux has them.
OF_THE_SYSTEM = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|stdc\+\+|gcc_s))\.so.*")


def output_of(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def needed_libraries(module: Path) -> dict[str, Path]:
    """By the names under which they are asked for. It has those that they need in turn."""
    listing = output_of("ldd", module)
    if "not found" in listing:
        sys.exit(f"A library is missing:\n{listing}")
    return {name: Path(path).resolve() for name, path in re.findall(r"(\S+) => (.+) \(0x", listing)
            if not OF_THE_SYSTEM.fullmatch(Path(name).name)}


def copy_licences(files: list[Path], folder: Path) -> None:
    """Those of the Debian packages that the files come from."""
    if not shutil.which("dpkg-query"):
        return
    # Debian knows some files by their paths below /lib, which is a link to /usr/lib.
    patterns = [f"*{str(file).removeprefix('/usr')}" for file in files]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    folder.mkdir(parents=True, exist_ok=True)
    for package in set(re.findall(r"^([a-z0-9.+-]+):", owners, re.MULTILINE)):
        if (licence := Path("/usr/share/doc", package, "copyright")).exists():
            shutil.copyfile(licence, folder / package)


def bundle_libraries(module: Path, folder: Path, licences: Path) -> None:
    libraries = needed_libraries(module)
    new_names = {name: name.replace(".so", f"-{hashlib.sha256(path.read_bytes()).hexdigest()[:8]}.so", 1)
                 for name, path in libraries.items()}
    folder.mkdir()
    copies = [Path(shutil.copyfile(path, folder / new_names[name])) for name, path in libraries.items()]
    for file in copies:
        output_of("patchelf", "--set-soname", file.name, file)
    for file in [module, *copies]:
        for name in filter(new_names.__contains__, output_of("patchelf", "--print-needed", file).split()):
            output_of("patchelf", "--replace-needed", name, new_names[name], file)
    # Unlike RUNPATH, RPATH also holds for what the libraries need, and comes before LD_LIBRARY_PATH.
    beside = f"$ORIGIN/{os.path.relpath(folder, module.parent)}"
    output_of("patchelf", "--remove-rpath", module)
    output_of("patchelf", "--force-rpath", "--set-rpath", beside, module)
    # LLVM is linked into the module itself.
    copy_licences([*libraries.values(), *Path("/usr/lib/llvm-19/lib").glob("libLLVMCore.a")], licences)
