"""scripts/check-includes, which keeps the folders in their order."""
import sys
from pathlib import Path

from harness import CommandTest

CHECK = Path(__file__).resolve().parents[2] / "scripts/check-includes"


class Includes(CommandTest):
    def check(self, status):
        return self.finish(self.start_program(sys.executable, CHECK, self.folder), status)[1]

    def test_a_circle_of_subfolders_is_shown(self):
        self.write("index/a/one.h", '#include "index/b/deep/two.h"\n#include "frontend/term.h"\n')
        self.write("index/b/deep/two.h", '#include "index/c/three.h"\n#include "index/beside.h"\n')
        self.write("index/beside.h", '#include "index/a/one.h"\n')
        self.check(0)
        self.write("index/c/three.cpp", '#include "index/a/one.h"\n')
        self.assertIn("index/c/three.cpp includes index/a/one.h", self.check(1))

    def test_a_later_folder_is_refused(self):
        self.write("index/store.h", '#include "engine/engine.h"\n')
        self.assertIn("index/store.h includes engine/engine.h", self.check(1))

    def test_the_python_package_has_only_the_public_headers(self):
        self.write("python/native/module.cpp", '#include <asterism/asterism.h>\n#include "python/native/work/job.h"\n')
        self.check(0)
        self.write("python/native/module.cpp", '#include "engine/state.h"\n')
        self.assertIn("python/native/module.cpp includes engine/state.h", self.check(1))
