"""Help, bad usage, and the manuals that must list what the program accepts."""
import re

from harness import ALL, AWARDS, BINARY, ROOT, CommandTest


class Usage(CommandTest):
    def commands(self):
        commands = re.findall(r"^  (\w+) ", self.output("--help").split("Commands:")[1].split("\n\n")[0], re.M)
        self.assertLessEqual({"load", "query", "explain", "shell", "info", "dump"}, set(commands))
        return commands

    def test_every_command_has_help_and_the_version(self):
        version = self.output("--version")
        self.assertRegex(version, r"^asterism \d+\.\d+\.\d+\n$")
        for command in self.commands():
            self.assertIn(f"Usage: asterism {command}", self.output(command, "--help"))
            self.assertEqual(self.output(command, "--version"), version)

    def test_the_manuals_name_every_option(self):
        man_page = (ROOT / "packaging/asterism.1").read_text().replace("\\-", "-")
        pages = "".join(path.read_text() for path in ROOT.glob("docs/*.md") if path.stem in ("command-line", "server"))
        for command in self.commands():
            for option in re.findall(r"^  (?:-\w,)?(--[\w-]+)", self.output(command, "--help"), re.M):
                with self.subTest(command=command, option=option):
                    self.assertTrue(option in man_page, "the man page lacks it")
                    self.assertTrue(option in pages, "the docs lack it")

    def test_options_of_all_commands_may_come_first(self):
        self.assertEqual(self.asterism("--quiet", "--threads", 1, "load", "store", AWARDS), ("", ""))

    def test_a_store_may_have_the_name_of_a_command(self):
        self.asterism("load", "info", AWARDS)
        self.assertEqual(self.output("query", "info", "-q", "ASK {}"), "true\n")

    def test_bad_usage_has_status_2_and_names_the_cause(self):
        self.asterism("load", "store", AWARDS)
        query = ["query", "store", "-q", ALL]
        for message, *words in [
            ["expected one of the commands"],
            ["unknown command 'qeury'", "qeury"],
            ["unknown option '--fromat'", *query, "--fromat", "csv"],
            ["unexpected argument 'more'", "info", "store", "more"],
            ["STORE is required", "load"],
            ["no data", "load", "new"],
            ["no data", "query", "-q", ALL],
            ["path is empty", "load", "", AWARDS],
            ["path is empty", *query, "-o", ""],
            ["would not be compressed", "dump", "store", "-o", "backup.nq.GZ"],
            ["--format: 'yaml' is not one of table", *query, "--format", "yaml"],
            ["--format", *query, "--format"],
            ["--jit: 'slow' is not one of auto", *query, "--jit", "slow"],
            *(["--threads: .* from 1 to", *query, f"--threads={value}"] for value in ["0", "-1", "2x", "1.5"]),
            *(["--timeout: .* seconds", *query, f"--timeout={value}"] for value in ["0", "-1", "nan", "inf", "5s"]),
            *(["--memory-limit: .* 512M", *query, f"--memory-limit={value}"]
              for value in ["0", "-1G", "G", "1X", "1Gx", "nan", "99999999999T"]),
            *(["--shards: .* from 1 to", "load", "new", AWARDS, "--shards", value] for value in ["0", "257"]),
            ["--base: .* absolute IRI", *query, "--base", "relative/"],
            ["IRI=FILE", "load", "new", "--named", AWARDS],
            ["absolute IRI", "load", "new", "--named", f"g={AWARDS}"],
            ["-q and -f", *query, "-f", "query.rq"],
            ["text follows -q", "query", "store", ALL],
            ["file follows -f", "query", "store", "query.rq"],
            ["--shards applies to RDF files", *query, "--shards", 2],
            ["cannot be combined", *query, AWARDS],
            ["is a store", "load", "new", "store"],
            ["both the data and the query", "query", "-"],
            ["only once", "load", "new", "-", "-"],
            ["data cannot come from there", "shell", "-"],
            ["apply to a plan", "explain", "store", "-q", ALL, "--emit", "ir", "--analyze"],
            ["ttl cannot hold", *query, "--format", "ttl"],
        ]:
            with self.subTest(words):
                self.refused(2, message, *words)
        self.assertEqual(self.files(), ["store"])

    def test_sizes_have_the_usual_spellings(self):
        for size in ["536870912", "524288k", "512M", "512MB", "512MiB", "0.5G", "1T"]:
            with self.subTest(size):
                self.assertEqual(self.output("query", AWARDS, "-q", "ASK {}", "--memory-limit", size), "true\n")

    def test_bash_completes_commands_options_and_values(self):
        script = ('source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _asterism "$1"; '
                  'echo "${COMPREPLY[*]}"')
        for expected, *words in [
            ["query", "qu"],
            ["--timing --timeout", "query", "--tim"],
            ["table tsv ttl", "query", "store", "--format", "t"],
            ["text json dot", "explain", "--format", "="],
            ["optimized-ir", "explain", "--emit", "=", "o"],
            ["", "query", "-f", ""],
        ]:
            with self.subTest(words):
                offered = self.program("bash", "-c", script, "-", ROOT / "packaging/asterism.bash", BINARY, *words)
                self.assertEqual(offered, expected + "\n")
