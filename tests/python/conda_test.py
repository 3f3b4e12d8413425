"""Runs the tests that need packages from conda-forge."""
from pathlib import Path

from harness import PackageTest, conda_python


class WithCondaForge(PackageTest):
    def test_arrow_and_data_frames(self):
        self.program(conda_python(), "-m", "unittest", "frames_cases", cwd=Path(__file__).parent)

    def test_the_newest_rdflib(self):
        self.program(conda_python(), "-m", "unittest", "rdflib_test", cwd=Path(__file__).parent)
