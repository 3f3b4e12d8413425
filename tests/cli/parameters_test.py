"""--param and the shell's .param."""
import json

from harness import AWARDS, CommandTest, job, rows

EX = "http://example.org/"
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = f"PREFIX : <{EX}> PREFIX xsd: <{XSD}> BASE <{EX}base/> "
STAFF = PREFIXES + "SELECT ?who { ?who :workedAt ?school }"
ECHO = PREFIXES + "SELECT ?x {}"


class Option(CommandTest):
    def test_a_term_takes_the_place_of_its_variable(self):
        for launcher in (), job(3):
            out = self.output("query", AWARDS, "-q", STAFF, "--param", "school=:Oxford", launcher=launcher)
            self.assertEqual(rows(out), [f"<{EX}Hoare>", f"<{EX}Roscoe>"])

    def test_the_option_repeats_and_leaves_the_operands_alone(self):
        out = self.output("query", "--param", "?school=:MIT", "--param=$who=:Madden", AWARDS, "-q", STAFF)
        self.assertEqual(out, f"?who\n<{EX}Madden>\n")

    def test_explain_plans_for_the_term(self):
        self.assertIn("?who :workedAt :MIT", self.output("explain", AWARDS, "-q", STAFF, "--param", "school=:MIT"))

    def test_every_kind_of_term_keeps_its_text(self):
        def literal(text, datatype):
            return {"type": "literal", "value": text, "datatype": XSD + datatype}

        for term, expected in [
            ("<x:a?b=c#d>", {"type": "uri", "value": "x:a?b=c#d"}),
            ("<near>", {"type": "uri", "value": EX + "base/near"}),
            (r" :a\#é ", {"type": "uri", "value": EX + "a#é"}),
            ('""', {"type": "literal", "value": ""}),
            (r'"a=b, \"} # \u00e9\n"', {"type": "literal", "value": 'a=b, "} # é\n'}),
            ('"""x" } UNION { ?s ?p ?x"""', {"type": "literal", "value": 'x" } UNION { ?s ?p ?x'}),
            ("'a'@EN-gb", {"type": "literal", "value": "a", "xml:lang": "en-gb"}),
            ('"2020-01-01"^^xsd:date', literal("2020-01-01", "date")),
            ("-007", literal("-007", "integer")),
            ("1.50", literal("1.50", "decimal")),
            ("1e0", literal("1e0", "double")),
            ("true", literal("true", "boolean")),
        ]:
            with self.subTest(term):
                out = self.output("query", AWARDS, "-q", ECHO, "--format", "json", "--param", "x=" + term)
                self.assertEqual(json.loads(out)["results"]["bindings"], [{"x": expected}])

    def test_a_blank_node_is_found_by_the_label_in_a_result(self):
        self.asterism("load", "store", self.write("a.ttl", "_:x <x:p> 1 . [] <x:p> 2 ."),
                      self.write("b.ttl", "_:x <x:p> 3 ."))
        query = "SELECT ?s ?o { ?s <x:p> ?o }"
        found = rows(self.output("query", "store", "-q", query))
        self.assertEqual(len(found), 3)
        for row in found:
            self.assertEqual(rows(self.output("query", "store", "-q", query, "--param", "s=" + row.split()[0])), [row])

    def test_anything_but_one_term_is_refused(self):
        for assignment, message in [
            ("x", "not of the form NAME=TERM"),
            ("=1", "'' is not a variable's name"),
            ("x y=1", "'x y' is not a variable's name"),
            ("x=", "the term is missing"),
            ("x=Ada", r"parameter \?x:1:1: expected a term such as .* found 'Ada'"),
            ("x=?y", "expected a term"),
            ("x=[]", "expected a term"),
            ("x=UNDEF", "expected a term"),
            ("x=http://example.org/a", "needs angle brackets"),
            ("x=other:a", "the prefix 'other:' is not declared"),
            ("x=1 + 1", "1:3: expected nothing after the term"),
            ("x=:a } UNION { ?s ?p ?x", "expected nothing after the term, found '}'"),
            ("x=:a/:b", "expected nothing after the term"),
            ("x=:a#b", "cannot have a comment"),
            ('x="a"^^', "expected a datatype"),
            ('x="a', "string"),
            ('x="\udcff"', "UTF-8"),
            ("y=1", r"the query has no variable \?y"),
        ]:
            with self.subTest(ascii(assignment)):
                self.refused(2, message, "query", AWARDS, "-q", ECHO, "--param", assignment)

    def test_a_variable_has_one_source_of_its_value(self):
        self.refused(2, r"\?x is given twice", "query", AWARDS, "-q", ECHO, "--param", "x=1", "--param", "?x=1")
        self.refused(2, r"\?x", "query", AWARDS, "-q", "SELECT * { BIND(1 AS ?x) }", "--param", "x=1")


class Shell(CommandTest):
    def shell(self, script, *words, status=0):
        return self.asterism("shell", AWARDS, "--format", "csv", *words, text=script, status=status)

    def test_a_value_lasts_until_it_is_replaced_or_removed(self):
        count = "SELECT (COUNT(*) AS ?n) { ?who :workedAt ?school };\n"
        out, _ = self.shell(f"{count}ASK {{}};\n.param school=:Brown\n{count}.param school=\n{count}",
                            "--param", "school=:MIT")
        self.assertEqual(out.split(), ["n", "3", "true", "n", "1", "n", "9"])

    def test_a_term_keeps_the_prefixes_under_which_it_was_set(self):
        out, err = self.shell("PREFIX a: <x:>;\n.param x=a:b\n.param y=\"c; d\"@en\nPREFIX a: <y:> SELECT ?x {};\n"
                              ".param\n")
        self.assertEqual((out.split(), err), (["x", "x:b"], 'x=<x:b>\ny="c; d"@en\n'))

    def test_a_bad_term_leaves_the_old_value(self):
        out, err = self.shell(".param x=1\n.param x=one\n.param y=\nSELECT ?x {};", status=2)
        self.assertEqual(out.split(), ["x", "1"])
        self.assertRegex(err, r"(?s)found 'one'.*\?y has no value")

    def test_timing_tells_when_a_plan_is_reused(self):
        query = "SELECT ?town { ?school :locIn ?town };\n"
        _, err = self.shell(f".param school=:MIT\n{query}.param school=:Brown\n{query}", "--timing")
        self.assertEqual(["(reused plan)" in line for line in err.splitlines()], [False, True])
