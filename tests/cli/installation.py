"""What holds for an installed copy, however it got there."""
from harness import BUILD, COLLEAGUES_TSV, ROOT, CommandTest


class InstallationTest(CommandTest):
    def check_installation(self, prefix):
        examples = prefix / "share/doc/asterism/examples"
        program = prefix / "bin/asterism"
        self.assertEqual(self.program(program, "query", examples / "awards.ttl", "-f", examples / "colleagues.rq"),
                         COLLEAGUES_TSV)
        self.assertTrue((prefix / "share/man/man1/asterism.1").is_file())
        self.assertTrue((prefix / "share/bash-completion/completions/asterism").is_file())
        for path in [program, *prefix.glob("lib*/**/libasterism.so")]:
            self.assertNotIn(str(BUILD), self.program("readelf", "--dynamic", path))
        for path in prefix.rglob("*.cmake"):
            self.assertNotIn(str(ROOT), path.read_text())
