"""The installed library, as a program of someone else's uses it."""
import re
import shutil

from harness import BUILD, ROOT
from installation import InstallationTest


class Library(InstallationTest):
    def test_the_examples_build_against_an_installed_copy_that_was_moved(self):
        self.program("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.check_installation(prefix)

        self.assertEqual([path.name for path in (prefix / "include").iterdir()], ["asterism"])
        for header in prefix.rglob("*.h"):
            for included in re.findall(r"#include (.*)", header.read_text()):
                self.assertRegex(included, r"^<(asterism/.*|\w+)>$", header)
        [library] = prefix.glob("lib*/**/libasterism.so")
        for symbol in self.program("nm", "--dynamic", "--defined-only", "--demangle", library).splitlines():
            self.assertRegex(symbol, r"^\w+ \w ((.* for )?asterism::|gk_sig(trap|throw)$)")

        examples = prefix / "share/doc/asterism/examples"
        shutil.copytree(examples / "library", self.folder / "project")
        [shown] = re.findall(r"(?s)```cpp\n(.*?)```", (ROOT / "docs/library.md").read_text())
        self.write("project/shown.cpp", shown)
        self.write("project/CMakeLists.txt", self.read("project/CMakeLists.txt") +
                   "add_executable(shown shown.cpp)\ntarget_link_libraries(shown PRIVATE Asterism::asterism)\n")
        self.program("cmake", "-G", "Ninja", "-S", "project", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.program("cmake", "--build", "build")
        places = "".join(f"  http://example.org/{name}\n" for name in ["California", "SantaClaraCounty", "USA"])
        places += "".join(f"town:\n  http://example.org/{name}\n" for name in ["Cambridge", "Providence"])
        self.assertRegex(self.program(self.folder / "build/places", "store", examples / "awards.ttl"),
                         rf'(?s)^35 triples\nplace:\n{places}.*"boolean": ?true.*DRJ.*was cancelled.\n$')
        self.assertEqual(self.program(self.folder / "build/shown", cwd=examples.parent), "n\r\n35\r\n")
