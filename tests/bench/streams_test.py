"""The shapes of queries, and the streams that mix hubs and leaves."""
import unittest

from suite.data import hub_streams
from suite.data.hub_streams import ABSENT, Constant
from suite.data.queries import Query
from suite.data.tokens import shape_of

RANKED = [Constant(f"<urn:{rank}>", frequency) for rank, frequency in enumerate((1000, 900, 99, 90, 50, 10, 9, 1, 1))]


class Shapes(unittest.TestCase):
    def test_constants_are_no_part_of_a_shape(self):
        template = "SELECT * {{ {0} a {0} ; :p/:q {1} , {0} FILTER (?x < 1 || {0} = ?y) VALUES ?x {{ {0} {0} }} }}"
        self.assertEqual(shape_of(template.format("<urn:a>", '"x"@en')), shape_of(template.format(":b", "1.5")))

    def test_properties_functions_and_variables_are(self):
        query = "SELECT * { ?s :p ?o ; :q/:r 1 FILTER (:f(?o)) ?o :t ?u }"
        for part in (":p", ":q", ":r", ":f", ":t", "?u"):
            self.assertNotEqual(shape_of(query.replace(part, part + "2")), shape_of(query), part)


class Hubs(unittest.TestCase):
    def test_levels_are_even_in_the_logarithm_of_the_frequency(self):
        self.assertEqual([(a.frequency, b.frequency) for a, b in hub_streams.levels_of(RANKED)],
                         [(1000, 900), (99, 90), (10, 9), (1, 1)])

    def test_a_single_term_is_its_own_level(self):
        self.assertEqual(hub_streams.choices_of([RANKED[:1]]), [(RANKED[0],), (Constant(ABSENT, 0),)])

    def test_leaves_hubs_and_absent_terms_each_come_first_once(self):
        choices = hub_streams.choices_of([RANKED, RANKED])
        orders = hub_streams.orders_of(choices).values()
        self.assertEqual([[constant.frequency for constant in order[0]] for order in orders],
                         [[1, 1000], [1000, 1], [0, 1000]])
        for order in orders:
            self.assertCountEqual(order, choices)

    def test_a_shape_names_the_pattern_that_ranks_each_constant(self):
        shape = Query("shape", "# $a: ?s :p $a\n# $ab: $ab :q ?o\nPREFIX : <urn:>\nSELECT * { $ab :p $a }")
        self.assertIn("SELECT ?ab (COUNT(*) AS ?frequency) { $ab :q ?o }", hub_streams.ranking_queries(shape)[1])
        self.assertIn("{ <urn:1> :p <urn:0> }", hub_streams.filled(shape, tuple(RANKED[:2])).text)
