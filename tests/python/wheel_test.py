"""The package as pip installs it.

With ASTERISM_SLOW_TESTS set, it is also built from nothing, through a git URL of the last commit.
"""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, ROOT, PackageTest, conda_python

# Nothing but the installation may lead to the package.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
PIP_OPTIONS = ["--no-index", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check", "--quiet"]


def install(folder, *words):
    """Into a new virtual environment, whose Python it returns."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True, env=ENVIRONMENT)
    subprocess.run([folder / "bin/pip", "install", *PIP_OPTIONS, *words], check=True, env=ENVIRONMENT)
    return folder / "bin/python"


class FromTheCheckout(PackageTest):
    @classmethod
    def setUpClass(cls):
        cls.home = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="asterism-test-"))) / "venv"
        cls.python = install(cls.home, f"--config-settings=build-dir={BUILD}", ROOT)
        [cls.packages] = cls.home.glob("lib/*/site-packages")

    def installed(self, source, python=None):
        return self.program(python or self.python, "-c", source, env={**ENVIRONMENT, "PYTHONPATH": str(self.packages)})

    def test_the_readme_s_example_runs(self):
        self.run_examples("README.md", self.python, ENVIRONMENT)

    def test_the_manual_s_examples_run(self):
        self.run_examples("docs/python.md", conda_python(), {**ENVIRONMENT, "PYTHONPATH": str(self.packages)})

    def test_it_uses_nothing_of_the_build_and_only_the_system_s_c_libraries(self):
        listing = self.installed("import asterism; assert asterism.Store().query('ASK { FILTER (MD5(\"\") > \"\") }')\n"
                                 "print(open('/proc/self/maps').read())")
        self.assertNotIn(str(BUILD), listing)
        self.assertNotIn("libLLVM", listing)
        [module] = self.packages.glob("asterism/_native*.so")
        needed = dict(re.findall(r"(\S+) => (\S+)", self.program("ldd", module, env=ENVIRONMENT)))
        outside = {name.partition(".")[0] for name, path in needed.items() if not path.startswith(str(self.home))}
        self.assertEqual(outside, {"libc", "libm", "libstdc++", "libgcc_s"})
        self.assertTrue(list(self.packages.glob("asterism-*.dist-info/licenses/libserd*")))

    def test_it_lives_beside_another_llvm(self):
        other = """
llvm = ctypes.CDLL("libLLVM-14.so.1", ctypes.RTLD_GLOBAL)
llvm.LLVMModuleCreateWithName.restype = ctypes.c_void_p
llvm.LLVMPrintModuleToString.restype = ctypes.c_char_p
for part in ("TargetInfo", "Target", "TargetMC"):
    getattr(llvm, f"LLVMInitializeX86{part}")()
print(b"other" in llvm.LLVMPrintModuleToString(ctypes.c_void_p(llvm.LLVMModuleCreateWithName(b"other"))))
"""
        ours = """
import asterism
print(len(list(asterism.Store().query("SELECT * { VALUES ?n { 1 2 3 } FILTER (?n > 1) }"))) == 2)
"""
        for order in (other + ours + other, ours + other + ours.replace("?n > 1", "?n * ?n < 5")):
            self.assertEqual(self.installed("import ctypes" + order).split(), ["True"] * 3)

    def test_rdflib_finds_the_store_by_its_name(self):
        source = "import rdflib; print(len(rdflib.Graph(store='Asterism').parse(data='<x:a> <x:b> 1, 2 .')))"
        self.assertEqual(self.installed(source, sys.executable), "2\n")

    def test_a_type_checker_knows_the_package(self):
        (self.folder / "use.py").write_text("import asterism\nsize: str = asterism.Store().update('').inserted\n")
        checked = subprocess.run([sys.executable, "-m", "mypy", "--python-executable", self.python, "use.py"],
                                 cwd=self.folder, env=ENVIRONMENT, capture_output=True, text=True)
        self.assertRegex(checked.stdout, r'^use.py:2: error: .*"int".*"str".*\nFound 1 error')


@unittest.skipUnless(os.environ.get("ASTERISM_SLOW_TESTS"), "it builds everything again; set ASTERISM_SLOW_TESTS=1")
class FromGit(PackageTest):
    def test_the_readme_s_example_runs(self):
        self.run_examples("README.md", install(self.folder / "venv", f"git+{ROOT.as_uri()}"), ENVIRONMENT)
