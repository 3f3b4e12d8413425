"""Queries, their results and their plans."""
import html.parser
import json
import tempfile
import xml.etree.ElementTree

import asterism
from asterism import DefaultGraph, Literal, Quad, QueryResultsFormat, Store, Triple, UsageError, Variable
from harness import BUILD, ENDLESS, MILLION, SILENT, PackageTest, chain_store, node

MARKUP = "<script>alert(1)</script>&amp;"


class Queries(PackageTest):
    def setUp(self):
        super().setUp()
        self.store = chain_store()

    def test_a_row_gives_its_terms_by_name_variable_and_position(self):
        result = self.store.query("SELECT ?o ?none { <x:1> ?p ?o }")
        self.assertEqual(result.variables, [Variable("o"), Variable("none")])
        [row] = result
        self.assertEqual([row["o"].value, row[Variable("o")], row[0], row["none"], list(row)],
                         ["x:2", node(2), node(2), None, [node(2), None]])

    def test_each_form_has_its_result(self):
        self.assertEqual([bool(self.store.query(f"ASK {{ <x:1> ?p <x:{n}> }}")) for n in (2, 3)], [True, False])
        self.assertEqual(list(self.store.query("DESCRIBE <x:1>")), [Triple(node(1), node("p"), node(2))])
        self.assertEqual([list(row) for row in self.store.query("SELECT * { {} UNION {} }")], [[], []])

    def test_a_result_of_many_batches_is_whole_and_keeps_its_order(self):
        text = MILLION.replace("}", 'FILTER (STRENDS(STR(?a), "7")) }')
        pairs = sorted((f"x:{a}", f"x:{c}") for a in range(7, 1000, 10) for c in range(1000))
        self.assertEqual([(row["a"].value, row["c"].value) for row in self.store.query(text + "ORDER BY ?a ?c")], pairs)
        self.assertEqual(sorted((row["a"].value, row["c"].value) for row in self.store.query(text)), pairs)

    def test_serializing_gives_the_command_s_bytes(self):
        self.store.dump(self.folder / "data.nt")
        for text, formats in [("SELECT * { ?s ?p ?o OPTIONAL { ?o ?p <x:5> BIND (1 AS ?n) } } ORDER BY ?s",
                               QueryResultsFormat), ("ASK { ?s ?p ?s }", ["json"]), ("DESCRIBE <x:1>", ["ttl", "nt"])]:
            for format in formats:
                self.program(BUILD / "asterism", "query", "data.nt", "-q", text, "--format", format, "-o", "answer")
                self.assertEqual(self.store.query(text).serialize(format=format), (self.folder / "answer").read_bytes())

    def test_rows_are_not_written_in_a_format_of_graphs(self):
        for format in asterism.RdfFormat:
            self.assertRaises(UsageError, self.store.query("SELECT ?a ?b ?c {}").serialize, format=format)

    def test_a_result_is_read_once_and_in_one_way(self):
        result = self.store.query(MILLION)
        next(result)
        self.assertRaisesRegex(UsageError, "only once", result.serialize, format="csv")
        self.assertRaisesRegex(UsageError, "only once", result.__arrow_c_stream__)
        result.close()
        self.assertRaises(asterism.CancelledError, next, result)

    def test_a_prepared_query_takes_terms_and_values(self):
        prepared = self.store.prepare("SELECT ?o ?v { ?s <x:p> ?o BIND (?n + 1 AS ?v) }", substitutions={"n": 1})
        self.assertCountEqual(prepared.variables, map(Variable, "ovsn"))
        self.assertEqual([list(row) for row in prepared.query(s=node(4))], [[node(5), Literal(2)]])
        self.assertEqual([list(row) for row in prepared.query({Variable("s"): node(5)}, n=6)], [[node(6), Literal(7)]])
        self.assertRaisesRegex(UsageError, "unknown", prepared.query, unknown=1)
        self.assertRaises(SyntaxError, self.store.prepare, "SELECT")

    def test_each_keyword_replaces_only_its_part_of_the_dataset(self):
        def seen(**options):
            rows = store.query("SELECT ?o ?g { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }", **options)
            return "".join(sorted(o.value.upper() if g else o.value for o, g in rows))

        store = Store()
        store.extend(Quad(node("s"), node("p"), Literal(name), name != "d" and node(name) or None) for name in "dgh")
        self.assertEqual([seen(), seen(default_graph=DefaultGraph()), seen(use_default_graph_as_union=True),
                          seen(default_graph=node("g")), seen(default_graph=[], named_graphs=[node("h")]),
                          seen(default_graph=[], named_graphs=[])], ["GHd", "GHd", "GHdgh", "GHg", "H", ""])
        self.assertRaises(UsageError, seen, named_graphs=[node("g")])

    def test_errors_have_types_and_a_caret(self):
        with self.assertRaises(asterism.ParseError) as raised:
            self.store.query("SELECT *\n{ ?s ?p }")
        self.assertRegex(str(raised.exception), r"^query:2:9: .*\n  \{ \?s \?p \}\n {10}\^")
        self.assertEqual((raised.exception.line, raised.exception.column), (2, 9))
        self.assertRaisesRegex(TypeError, "timeuot", self.store.query, "ASK {}", timeuot=1)
        self.assertRaisesRegex(TypeError, "allowed_services", self.store.query, "ASK {}", allowed_services="x:")
        self.assertRaisesRegex(UsageError, "none, rdfs", self.store.query, "ASK {}", entailment="owl")

    def test_a_result_that_broke_off_never_looks_complete(self):
        for result in (self.store.query(SILENT, timeout=0.5),
                       chain_store(memory_limit=32 << 20, spill_limit=0).query(ENDLESS + "ORDER BY DESC(?h) ?a")):
            self.assertRaises(asterism.LimitError, list, result)
            self.assertRaises(asterism.LimitError, list, result)

    def test_a_query_spills_where_it_is_told_and_up_to_its_limit(self):
        with tempfile.TemporaryDirectory() as folder:
            store = chain_store(memory_limit=8 << 20, spill_dir=folder, spill_limit=16 << 20)
            self.assertRaisesRegex(asterism.LimitError, "spill limit", list, store.query(ENDLESS + "ORDER BY ?h"))
        self.assertRaisesRegex(OSError, folder, chain_store, spill_dir=folder)


class Parsed(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


class Notebooks(PackageTest):
    def test_a_table_shows_data_as_text_and_leaves_the_rows_unread(self):
        result = Store().query("PREFIX p: <x:> SELECT ?text ?iri ?none { BIND (p:a AS ?iri) FILTER (?text != '') }",
                               substitutions={"text": MARKUP + "$a$"})
        page = Parsed(result._repr_html_())
        self.assertNotIn("script", page.tags)
        self.assertNotIn("$a$", result._repr_html_())
        self.assertEqual(page.text, f"textirinone{MARKUP}$a$p:a1 row")
        self.assertEqual(len(list(result)), 1)

    def test_an_endless_result_shows_its_first_rows(self):
        page = Parsed(chain_store().query(ENDLESS)._repr_html_())
        self.assertEqual(page.tags.count("tr"), 26)
        self.assertIn("The first 25 rows", page.text)

    def test_a_plan_is_a_picture_with_data_as_text(self):
        store, text = chain_store(), f"SELECT * {{ <x:1> <x:p>+ ?o FILTER (STR(?o) != {json.dumps(MARKUP)}) }}"
        plan = store.explain(text, analyze=True)
        picture = xml.etree.ElementTree.fromstring(plan._repr_svg_())
        self.assertEqual({each.tag.partition("}")[2] for each in picture}, {"rect", "text", "path"})
        self.assertIn(MARKUP, "".join(picture.itertext()))
        self.assertIn("rows: 999", "".join(picture.itertext()))
        self.assertIn("999 rows", str(plan))
        self.assertIn("define ", store.explain(text, emit="ir"))
