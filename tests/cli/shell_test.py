"""The shell, reading a script."""
import json

from harness import AWARDS, COUNT, ENDLESS, SILENT, CommandTest


class Script(CommandTest):
    def shell(self, script, *words, status=0):
        return self.asterism("shell", AWARDS, *words, text=script, status=status)

    def test_only_a_semicolon_outside_everything_ends_a_query(self):
        script = r'''
            # A comment; with a semicolon
            ASK { FILTER(1 < 2) }; ASK { <x:a;b#c> ?p ?o };;
            SELECT (GROUP_CONCAT(?x; separator=";") AS ?all)

            { VALUES ?x { "}\";" } } # Not yet;
            ;
            SELECT ("""a;
.quit
#""" AS ?x) {}; DESCRIBE :a\;b; ASK {}'''
        out, err = self.shell(script, "--format", "tsv")
        self.assertEqual(err, "")
        self.assertRegex(out, r'^true\nfalse\n\?all\n"}\\";"\n\?x\n"a;\\n.quit\\n#"\n\?.*\ntrue\n$')

    def test_prefixes_are_remembered_from_the_data_and_from_queries(self):
        out, err = self.shell("""ASK { :MIT :locIn+ :USA };
            PREFIX a: <http://example.org/> ASK { a:MIT a:locIn a:USA };
            PREFIX b: <http://example.org/>;
            BASE <http://example.org/>;
            ASK { a:MIT b:locIn <Cambridge> };
            .prefixes""")
        self.assertEqual(out, "true\nfalse\ntrue\n")
        self.assertEqual(err.splitlines(), [f"PREFIX {name}: <http://example.org/>" for name in ["", "a", "b"]])

    def test_format_changes_the_format(self):
        out, err = self.shell(".format json\n.format\nASK {};\n.format auto\nASK {};")
        self.assertEqual((json.loads(out.removesuffix("true\n"))["boolean"], err), (True, "json\n"))

    def test_timing_is_switched(self):
        err = self.shell("ASK {};\n.timing\nASK {};\n.timing on\nASK {};", "--timing")[1]
        self.assertRegex(err, "^parse .*\nTiming is off\nparse .*\n$")

    def test_explain_shows_plans_until_it_is_off(self):
        query = "ASK { ?s :locIn ?o };\n"
        out = self.shell(f".explain\n{query}.explain ir\n{query}.explain analyze\n{query}.explain off\n{query}")[0]
        self.assertRegex(out, r"(?s)DIS.*\ndefine .*DIS.*\ntrue\n$")

    def test_help_lists_the_commands_and_quit_leaves(self):
        out, err = self.shell(".help\n.quit\nASK {};")
        self.assertEqual(out, "")
        for command in [".explain", ".timing", ".format", ".prefixes", ".quit"]:
            self.assertIn(command, err)
        self.assertEqual(self.shell("help\nexit;\nASK {};"), (out, err))

    def test_a_script_goes_on_and_ends_with_the_status_of_its_first_failure(self):
        out, err = self.shell(".fromat csv\n.timing maybe\n.format yaml\nASK oops;\nASK {};", status=2)
        self.assertEqual(out, "true\n")
        self.assertRegex(err, "unknown command '.fromat'.*\n.*'maybe'.*\n.*'yaml'.*\n.*query:1:5")
        self.assertIn("query:1:", self.shell("SELECT * { ?s ?p", status=1)[1])

    def test_a_timeout_is_for_each_query(self):
        out, err = self.asterism("shell", self.chain(), "--timeout", 1, text=f"{SILENT};{COUNT}", status=3)
        self.assertEqual(out, "?n\n1000\n")
        self.assertIn("time limit", err)

    def test_a_file_gets_only_whole_results(self):
        self.asterism("shell", self.chain(), "--timeout", 0.2, "-o", "out.tsv", text=f"{ENDLESS};", status=3)
        self.assertEqual(self.read("out.tsv"), "")
        self.asterism("shell", "chain", "-o", "out.tsv", text=f"ASK {{}}; ASK oops; {COUNT}", status=1)
        self.assertEqual(self.read("out.tsv"), "true\n?n\n1000\n")
