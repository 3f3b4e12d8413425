"""Which answers count as the same. The reference is the engine, and the answers held against it are made up."""
import os
import tempfile
import unittest
from pathlib import Path

from suite.answers import agreement
from suite.answers.openness import Openness
from suite.data import datasets
from suite.engines.asterism import Asterism
from suite.programs import Failure

DATA = "@prefix : <urn:> . :a :n 1 . :b :n 2 . :c :n 2 . :d :n 2 . :e :n 3 ."
FLOAT = "^^<http://www.w3.org/2001/XMLSchema#float>"


class Claiming:
    """Gives its own answer to the first query, and leaves later ones to a real process."""

    def __init__(self, lines, session):
        self.lines, self.session = lines, session

    def answer(self, file, copy=None):
        if (lines := self.lines) is None:
            return self.session.answer(file, copy)
        self.lines = None
        if copy:
            copy.write_text("".join(f"{line}\n" for line in lines))
        return len(lines) - 1, "made up"


class Agreement(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.work = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        asterism = Asterism(Path(os.environ["ASTERISM_BUILD"]), cls.work, 1, 60, False)

        def session(name, data):
            (cls.work / name).write_text(data)
            return cls.enterClassContext(asterism.session(asterism.store(datasets.given(cls.work / name, []))))

        cls.reference = session("reference.ttl", DATA)
        cls.larger = session("larger.ttl", f"{DATA} :A :other 1 .")
        cls.other = session("other.ttl", DATA.replace(":b :n 2", ":B :n 2"))

    def compare(self, query, ours):
        return agreement.compare_answers(query, ours, self.reference, self.work)

    def way(self, query, *lines):
        return self.compare(query, Claiming(lines, self.reference))

    def assert_refused(self, query, *lines):
        self.assertRaisesRegex(Failure, "the answers differ", self.way, query, *lines)

    def test_terms_are_compared_and_not_their_ids(self):
        for query in ("SELECT ?s (CONCAT(STR(?n), 'x') AS ?t) { ?s <urn:n> ?n }", "CONSTRUCT WHERE { ?s <urn:n> ?n }",
                      "ASK { <urn:b> <urn:n> 2 }"):
            self.assertEqual(self.compare(query, self.larger), agreement.SAME_TERMS)
            self.assertRaisesRegex(Failure, "the answers differ", self.compare, query, self.other)

    def test_a_slice_without_an_order_may_have_any_rows_but_each_only_once(self):
        query = "SELECT ?s ?n { ?s <urn:n> ?n } OFFSET 1 LIMIT 2"
        self.assertEqual(self.way(query, "?n\t?s", "3\t<urn:e>", "1\t<urn:a>"), agreement.VALID_SLICE)
        self.assert_refused(query, "?s\t?n", "<urn:e>\t3", "<urn:e>\t3")
        self.assert_refused(query, "?s\t?n", "<urn:e>\t3", "<urn:a>\t2")
        self.assert_refused(query, "?s\t?n", "<urn:e>\t3")

    def test_an_ordered_slice_may_differ_only_among_ties(self):
        query = "SELECT ?s { ?s <urn:n> ?n } ORDER BY DESC(?n + 1) LIMIT 2"
        ways = {self.way(query, "?s", "<urn:e>", f"<urn:{tied}>") for tied in "bcd"}
        self.assertIn(agreement.VALID_SLICE, ways)
        self.assert_refused(query, "?s", "<urn:e>", "<urn:a>")
        self.assert_refused(query, "?s", "<urn:b>", "<urn:c>")

    def test_an_offset_moves_the_places(self):
        query = "SELECT * { ?s <urn:n> ?n } ORDER BY ?n LIMIT 2 OFFSET 3"
        ways = {self.way(query, "?s\t?n", f"<urn:{tied}>\t2", "<urn:e>\t3") for tied in "bcd"}
        self.assertIn(agreement.VALID_SLICE, ways)
        self.assert_refused(query, "?s\t?n", "<urn:a>\t1", "<urn:b>\t2")

    def test_a_total_order_leaves_nothing_open(self):
        self.assert_refused("SELECT ?s { ?s <urn:n> ?n } ORDER BY ?n ?s LIMIT 2", "?s", "<urn:a>", "<urn:c>")

    def test_a_sample_opens_its_own_column_only(self):
        query = "SELECT (SAMPLE(?s) AS ?one) (COUNT(*) AS ?all) { ?s <urn:n> 2 }"
        for one in "bcd":
            self.assertEqual(self.way(query, "?one\t?all", f"<urn:{one}>\t3"), agreement.SAME_BUT_OPEN_CELLS)
        self.assert_refused(query, "?one\t?all", "<urn:b>\t4")
        self.assert_refused(query, "?one\t?all", "\t3")

    def test_a_concatenation_may_have_any_order(self):
        query = "SELECT (GROUP_CONCAT(STR(?n); SEPARATOR=',') AS ?all) { ?s <urn:n> ?n }"
        self.assertEqual(self.way(query, "?all", '"2,3,2,1,2"'), agreement.SAME_BUT_OPEN_CELLS)
        self.assert_refused(query, "?all", '"2,3,2,1,1"')

    def test_only_a_floating_sum_may_differ_and_only_in_its_last_digits(self):
        query = f'SELECT (SUM(?n * "1"{FLOAT}) AS ?sum) {{ ?s <urn:n> ?n }}'
        self.assertEqual(self.way(query, "?sum", f'"1.000001E1"{FLOAT}'), agreement.SAME_BUT_OPEN_CELLS)
        self.assert_refused(query, "?sum", f'"1.001E1"{FLOAT}')
        self.assert_refused(query, "?sum", "1.0E1")
        self.assert_refused(query.replace("SUM", "MAX") + " LIMIT 1", "?sum", f'"3.000001E0"{FLOAT}')

    def test_a_choice_in_a_subquery_is_fixed_and_compared_again(self):
        query = "SELECT ?s { { SELECT ?s { ?s <urn:n> ?n } ORDER BY ?n LIMIT 2 } FILTER (?s != <urn:d>) }"
        self.assertEqual(self.way(query, "?s", *["<urn:a>"] * 3), agreement.SAME_WITH_CHOICES_FIXED)
        self.assertRaisesRegex(Failure, "choices fixed", self.compare, query, Claiming(["?s"], self.other))


class Reading(unittest.TestCase):
    def test_words_in_strings_names_and_comments_open_nothing(self):
        self.assertFalse(Openness('SELECT ?limit { ?limit a:sample "LIMIT 1", <urn:a#SUM> } # OFFSET 2').is_open)

    def test_fixing_the_choices_orders_each_slice_by_its_own_variables(self):
        query = "select (sample(?a) as ?b) { { select * { ?a ?p 1 } limit 1 offset 2 } } order by ?b limit 3"
        self.assertEqual(" ".join(Openness(query).with_choices_fixed().split()),
                         "select (MIN(?a) as ?b) { { select * { ?a ?p 1 } ORDER BY ASC(?a) ASC(?p) limit 1 offset 2 } }"
                         " order by ?b ASC(?b) limit 3")
