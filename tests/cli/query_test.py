"""query and explain: their options, errors and limits."""
import csv
import io
import json
import signal
from xml.etree import ElementTree

from harness import (ALL, AWARDS, COLLEAGUES, COLLEAGUES_TSV, COUNT, ENDLESS, HOARDING, SILENT, CommandTest, rows,
                     signals_generated_code, wait_until_busy)

TIMING = r"parse [\d.]+ ms, optimize [\d.]+ ms, generate [\d.]+ ms, compile [\d.]+ ms, run [\d.]+ ms, total [\d.]+ ms\n"


class Query(CommandTest):
    def test_the_query_comes_from_text_a_file_or_standard_input(self):
        text = COLLEAGUES.read_text()
        self.assertEqual(self.asterism("query", AWARDS, "-q", text), (COLLEAGUES_TSV, ""))
        self.assertEqual(self.output("query", "-f", COLLEAGUES, AWARDS), COLLEAGUES_TSV)
        self.assertEqual(self.output("query", AWARDS, text=text), COLLEAGUES_TSV)
        self.assertEqual(self.output("query", AWARDS, "-f", "-", text=text), COLLEAGUES_TSV)

    def test_files_loaded_for_one_run_leave_nothing(self):
        self.assertEqual(self.output("query", "-", "-f", COLLEAGUES, text=AWARDS.read_text(),
                                     env={"TMPDIR": str(self.folder)}), COLLEAGUES_TSV)
        self.assertEqual(self.files(), [])

    def test_prefixes_come_from_a_turtle_or_a_sparql_file_and_the_query_overrides_them(self):
        ask = "ASK { ex:MIT ex:locIn ?place }"
        for name, text in [("late.ttl", "<a:s> <a:p> 1 . @prefix ex: <http://example.org/> ."),
                           ("own.rq", "\ufeffPREFIX ex: <http://example.org/>\r\nSELECT * {}"),
                           ("list", "@prefix a: <a:> . prefix ex: <http://example.org/>")]:
            self.assertEqual(self.output("query", AWARDS, "--prefixes", self.write(name, text), "-q", ask), "true\n")
        self.assertEqual(self.output("query", AWARDS, "--prefixes", "list", "-q", "PREFIX ex: <a:> " + ask), "false\n")
        self.assertEqual(self.output("shell", AWARDS, "--prefixes", "list", text=ask + ";"), "true\n")
        _, errors = self.asterism("query", AWARDS, "--prefixes", self.write("none.rq", "ASK {}"), "-q", ask, status=1)
        self.assertIn("none.rq: it declares no prefix", errors)

    def test_dot_draws_graphs_and_paths_with_labels_that_stay_text(self):
        label = 'a "b" \\n &lt; \\'
        data = self.write("data.ttl", f"<x:a> <x:p> <x:b> ; <http://schema.org/name> {json.dumps(label)} .")
        path = "SELECT * { SERVICE <urn:asterism:path:shortest> { <x:a> <x:p>* ?y . " \
               "[] <urn:asterism:path:start> ?from ; <urn:asterism:path:end> ?to } }"
        for query, texts in [("CONSTRUCT WHERE { ?s <x:p> ?o }", [label, "<x:b>", "<x:p>"]), (path, [label, "<x:b>"])]:
            self.asterism("query", data, "-q", query, "-o", "graph.dot")
            drawn = ElementTree.fromstring(self.program("dot", "-Tsvg", "graph.dot"))
            self.assertEqual([text.text for text in drawn.iterfind(".//{*}text")], texts)
        self.refused(2, "the format dot needs", "query", data, "-q", "SELECT * { ?s ?p ?o }", "--format", "dot")

    def test_every_tier_gives_the_same_answer(self):
        for tier in ["auto", "fast", "optimized"]:
            self.assertEqual(self.output("query", AWARDS, "-f", COLLEAGUES, "--jit", tier), COLLEAGUES_TSV)

    def test_each_format_keeps_text_as_text(self):
        value = 'a,"b"\t<c>&\n'
        data = self.write("data.ttl", f"@prefix x: <http://x/> . x:a x:p {json.dumps(value)} .")

        def result(form, query="SELECT ?o { ?s ?p ?o }"):
            return self.output("query", data, "-q", query, "--format", form)

        self.assertEqual(result("tsv"), f"?o\n{json.dumps(value)}\n")
        self.assertEqual(list(csv.reader(io.StringIO(result("csv")))), [["o"], [value]])
        self.assertEqual(json.loads(result("json"))["results"]["bindings"][0]["o"]["value"], value)
        self.assertEqual(ElementTree.fromstring(result("xml")).findtext(".//{*}literal"), value)
        self.assertIn("│ x:a │", result("table", "SELECT ?s { ?s ?p ?o }"))
        graph = "CONSTRUCT WHERE { ?s ?p ?o }"
        self.assertEqual(result("nt", graph), f"<http://x/a> <http://x/p> {json.dumps(value)} .\n")
        self.assertIn("x:a x:p", result("ttl", graph))
        self.assertEqual(self.output("query", data, "-q", graph), result("ttl", graph))

    def test_timing_goes_to_standard_error(self):
        out, err = self.asterism("query", AWARDS, "-f", COLLEAGUES, "--timing")
        self.assertEqual(out, COLLEAGUES_TSV)
        self.assertRegex(err, f"^{TIMING}$")

    def test_union_default_graph_sees_named_graphs(self):
        data = self.write("data.nq", "<x:a> <x:p> <x:b> .\n<x:b> <x:p> <x:c> <x:g> .\n")
        query = "SELECT ?o { <x:a> <x:p>+ ?o }"
        self.assertEqual(rows(self.output("query", data, "-q", query)), ["<x:b>"])
        self.assertEqual(rows(self.output("query", data, "-q", query, "--union-default-graph")), ["<x:b>", "<x:c>"])

    def test_relative_iris_resolve_against_their_file_or_the_base(self):
        data = self.write("sub/data.ttl", "<a> <p> <b> .")
        query = self.write("query.rq", "SELECT ?o { <sub/a> <sub/p> ?o }")
        self.assertEqual(rows(self.output("query", data, "-f", query)), [f"<{self.folder.as_uri()}/sub/b>"])
        self.assertEqual(rows(self.output("query", data, "--base", "http://b/", "-q", "SELECT ?o { <a> <p> ?o }")),
                         ["<http://b/b>"])

    def test_a_syntax_error_has_its_file_line_column_and_caret(self):
        query = self.write("bad.rq", "SELECT *\nWHERE { ?s ?p }\n")
        for source in [self.chain(), "not-even-read.nt"]:
            err = self.refused(1, "^asterism: bad.rq:2:15: ", "query", source, "-f", query)
            self.assertEqual(err.splitlines()[-2:], ["  WHERE { ?s ?p }", "                ^"])

    def test_a_well_known_prefix_gets_the_line_to_add(self):
        self.refused(1, "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>",
                     "query", AWARDS, "-q", "SELECT * { ?s rdfs:label ?o }")

    def test_a_warning_is_shown_unless_quiet(self):
        words = ["query", AWARDS, "-q", "ASK { FILTER(<x:unknown>(1)) }"]
        self.assertRegex(self.asterism(*words)[1], "^asterism: warning: .*x:unknown.*\n$")
        self.assertEqual(self.asterism(*words, "--quiet"), ("false\n", ""))

    def test_messages_cannot_drive_the_terminal(self):
        self.assertNotIn("\x1b", self.refused(4, r"\\u001B\[2J", "query", "\x1b[2J.nt", "-q", ALL))


class Limits(CommandTest):
    def test_a_timeout_has_status_3(self):
        self.refused(3, "time limit", "query", self.chain(), "-q", SILENT, "--timeout", 0.1)
        self.refused(3, "time limit", "explain", "chain", "--analyze", "-q", SILENT, "--timeout", 0.1)
        self.assertEqual(rows(self.output("query", "chain", "-q", COUNT, "--timeout", "1e9")), ["1000"])

    def test_a_timeout_holds_while_nobody_reads(self):
        process = self.start("query", self.chain(), "-q", ENDLESS, "--timeout", 0.3)
        process.wait(60)
        self.assertIn("time limit", self.finish(process, 3)[1])

    def test_a_memory_limit_has_status_3_and_names_the_operator(self):
        self.refused(3, "(?is)(?=.*memory)(?=.*(sort|order))",
                     "query", self.chain(), "-q", HOARDING, "--memory-limit", "32M", "--spill-limit", 0)

    def test_a_query_without_end_is_a_size_limit(self):
        self.refused(3, "longer than 64", "query", AWARDS, "-f", "/dev/zero")

    def test_deep_nesting_is_a_limit(self):
        self.refused(3, "nest", "query", AWARDS, "-q", "ASK " + "{" * 1000)

    @signals_generated_code
    def test_a_signal_cancels_the_query_and_leaves_no_file(self):
        store = self.chain()
        for number in [signal.SIGINT, signal.SIGTERM]:
            process = self.start("query", store, "-q", SILENT, "-o", "out.tsv")
            wait_until_busy(process.pid)
            process.send_signal(number)
            self.assertEqual(self.finish(process, -number), ("", "asterism: cancelled\n"))
            self.assertEqual(self.files(), [store])

    def test_ctrl_c_works_while_nobody_reads(self):
        process = self.start("query", self.chain(), "-q", ENDLESS)
        process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(60), -signal.SIGINT)


class Explain(CommandTest):
    def explain(self, *words):
        return self.output("explain", AWARDS, "-f", COLLEAGUES, *words)

    def test_a_plan_has_the_papers_operators_in_each_format(self):
        self.assertRegex(self.explain(), "(?s)DRJ.*DIS")
        self.assertIn("DRJ", json.dumps(json.loads(self.explain("--format", "json"))))
        self.assertIn("DRJ", " ".join(self.drawn(self.explain("--format", "dot", "--analyze"))))

    def drawn(self, dot):
        """The lines of text that Graphviz draws."""
        svg, warnings = self.finish(self.start_program("dot", "-Tsvg"), text=dot)
        self.assertEqual(warnings, "")
        return [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]

    def test_a_querys_text_stays_text_in_plans_and_code(self):
        literal = r'"a\"]; x -> y \\N <b> {|} &amp; \\"'
        words = ["explain", self.write("data.nt", f"<x:é> <x:p> {literal} ."), "-q", f"SELECT ?é {{ ?é ?p {literal} }}"]
        self.assertIn(literal, " ".join(self.drawn(self.output(*words, "--format", "dot"))))
        self.assertIn(json.dumps(literal)[1:-1], json.dumps(json.loads(self.output(*words, "--format", "json"))))
        self.program("llvm-as-19", self.write("query.ll", self.output(*words, "--emit", "ir")))

    def test_analyze_adds_the_actual_rows(self):
        words = ["explain", self.chain(), "-q", "SELECT * { ?a <x:p>+ ?b FILTER(?b != <x:7>) }"]
        self.assertNotRegex(self.output(*words), "500,?493")
        self.assertRegex(self.output(*words, "--analyze"), "500,?493")

    def test_emit_shows_each_stage_of_the_code(self):
        ir, optimized = self.explain("--emit", "ir"), self.explain("--emit", "optimized-ir")
        self.assertRegex(ir, "(?m)^define ")
        self.assertRegex(optimized, "(?m)^define ")
        self.assertNotEqual(ir, optimized)
        self.program("llvm-as-19", self.write("query.ll", ir))
        self.assertRegex(self.explain("--emit", "asm"), r"(?m)^\s*\.globl")

    def test_a_constant_that_the_data_lacks_is_pointed_out(self):
        self.assertRegex(self.output("explain", AWARDS, "-q", "SELECT * { ?s <x:typo> ?o }"),
                         r"(?im)^(?=.*x:typo)(?=.*(absent|not in|not occur))")

    def test_a_plan_can_go_to_a_file_with_its_timing(self):
        out, err = self.asterism("explain", AWARDS, "-f", COLLEAGUES, "-o", "plan.txt", "--timing")
        self.assertEqual((out, self.read("plan.txt")), ("", self.explain()))
        self.assertRegex(err, f"^{TIMING}$")
