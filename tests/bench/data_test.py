"""The converters, and the counting form of a query."""
import unittest

from suite.data import debian, wordnet
from suite.data.queries import Query
from suite.programs import Failure


class Converters(unittest.TestCase):
    def test_every_alternative_of_a_dependency_is_an_edge(self):
        lines = list(debian.convert("Package: a\nDepends: b (>= 1) | c:any,\n libd++1\nPre-Depends: b\n\n"))
        self.assertEqual([line.split()[2] for line in lines if "/depends>" in line],
                         [f"<http://example.org/package/{name}>" for name in ("b", "c", "libd++1")])

    def test_a_synset_keeps_only_its_upward_pointers(self):
        line = '00000002 05 n 01 big_dog 0 002 @ 00000001 n 0000 ~ 00000003 n 0000 | a "good" dog\n'
        text = "".join(wordnet.convert_synset(line, "Noun"))
        self.assertIn("/hypernym> <http://example.org/wordnet/n00000001> .\n", text)
        self.assertNotIn("n00000003", text)
        self.assertIn('"big dog"@en', text)
        self.assertIn(r'"a \"good\" dog"@en', text)


class Counting(unittest.TestCase):
    def count(self, text):
        return " ".join(Query("q", text).in_form("count").split())

    def test_a_plain_pattern_needs_no_subquery(self):
        self.assertEqual(self.count("PREFIX a: <urn:a#>\nSELECT * { ?s a:p ?o }"),
                         "PREFIX a: <urn:a#> SELECT (COUNT(*) AS ?row_count) { ?s a:p ?o }")

    def test_modifiers_apply_before_the_count(self):
        for text in ("SELECT * { ?s ?p ?o } LIMIT 3", "SELECT DISTINCT ?s { ?s ?p ?o }"):
            self.assertEqual(self.count(text), f"SELECT (COUNT(*) AS ?row_count) WHERE {{ {{ {text} }} }}")

    def test_other_forms_are_refused(self):
        self.assertRaises(Failure, self.count, "ASK { ?s ?p ?o }")
