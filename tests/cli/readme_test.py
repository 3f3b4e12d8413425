"""Runs the commands of the README in their order."""
import re
import shlex

from harness import BUILD, ROOT, wait_until
from installation import InstallationTest
from shown import free_port, is_listening, shown_commands


class Readme(InstallationTest):
    def test_every_command_runs_and_prints_what_is_shown(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "build").symlink_to(BUILD)
        if BUILD.resolve() == ROOT / "build":
            scripts = {"scripts/": shlex.quote(f"{ROOT}/scripts/")}
        else:  # The scripts would build in build/, which is not the build under test.
            scripts = {"scripts/run": "build/asterism", "scripts/build": "true"}
        port = free_port()
        commands = list(shown_commands((ROOT / "README.md").read_text()))
        self.assertGreater(len(commands), 5)
        for command, shown in commands:
            with self.subTest(command):
                command = re.sub(r" +# .*", "", command)
                if command == "scripts/test":  # It is what runs this test.
                    self.assertIn(command, (ROOT / ".ci/run").read_text().splitlines())
                    continue
                for usual, own in {**scripts, ":7878": f":{port}", "~/": "home/", "cpack ": "cpack -B . "}.items():
                    command = command.replace(usual, own)
                if "asterism serve " in command:
                    self.start_program("bash", "-c", f"exec {command.rstrip(' &')} --bind 127.0.0.1:{port}")
                    wait_until(lambda: is_listening(port), "the server listens")
                    continue
                if shown and shown.startswith("┌"):
                    command += " --format table"
                printed = self.program("bash", "-o", "pipefail", "-c", command)
                if shown is not None:
                    self.assertEqual(printed, shown)
        self.check_installation(self.folder / "home/.local")
        self.check_debian_package()

    def check_debian_package(self):
        [package] = self.folder.glob("asterism_*.deb")
        needs = re.findall(r"(?:^|, )([^ ,\n]+)", self.program("dpkg-deb", "--field", package, "Depends"))
        self.assertLessEqual({"libmpich12", "libraptor2-0", "libedit2", "libserd-0-0", "libstdc++6"}, set(needs))
        self.assertEqual([name for name in needs if name.endswith("-dev")], [])
        self.program("dpkg-deb", "--extract", package, "root")
        self.check_installation(self.folder / "root/usr")
