"""The peers that come as npm packages."""
import shutil
import subprocess
from contextlib import AbstractContextManager
from pathlib import Path

from ..programs import Program, output_of, started


def node_shell(package: Path, folder: Path, *arguments: object) -> AbstractContextManager[Program]:
    """Installs what the package needs into the folder, and runs its `shell.js`."""
    wanted, installed = package / "package.json", folder / "installed.json"
    if not installed.exists() or installed.read_text() != wanted.read_text():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(wanted, folder)
        output_of(["npm", "install", "--no-audit", "--no-fund", "--no-package-lock", "--prefix", folder])
        shutil.copy(wanted, installed)
    return started(["node", package / "shell.js", *arguments], subprocess.PIPE, subprocess.PIPE,
                   NODE_PATH=str(folder / "node_modules"))
