"""Terms as values."""
import datetime
import decimal
import numbers
import pickle
import unittest

from asterism import BlankNode, DefaultGraph, Literal, NamedNode, Quad, Store, Triple, UsageError
from harness import XSD, node

TERMS = [node("a"), BlankNode("a"), Literal("x:a"), Literal("a", language="en-GB"), Literal(7), Literal(""),
         Literal("007", datatype=NamedNode(XSD + "integer")), Literal('é😀\0"\\\n')]


class Terms(unittest.TestCase):
    def test_each_comes_back_from_the_store_and_from_a_pickle_as_it_was(self):
        store = Store()
        store.extend(Quad(node("s"), node("p"), term) for term in TERMS)
        self.assertEqual(len(set(TERMS)), len(TERMS))
        self.assertEqual({quad.object for quad in store}, set(TERMS))
        self.assertEqual(set(pickle.loads(pickle.dumps(list(store)))), set(store))

    def test_text_is_that_of_n_quads(self):
        self.assertEqual(str(Quad(BlankNode("b"), node("p"), Literal('a"\n', language="EN"), node("g"))),
                         '_:b <x:p> "a\\"\\n"@en <x:g>')
        self.assertEqual(str(Quad(node("s"), node("p"), Literal(True))), f'<x:s> <x:p> "true"^^<{XSD}boolean>')

    def test_a_python_value_brings_its_datatype(self):
        for value, text, name in [("a", "a", "string"), (-2**70, str(-2**70), "integer"), (1e300, "1e+300", "double"),
                                  (float("-inf"), "-INF", "double"), (decimal.Decimal("1E+2"), "100", "decimal"),
                                  (datetime.date(2020, 1, 2), "2020-01-02", "date"),
                                  (datetime.datetime(2020, 1, 2, 3), "2020-01-02T03:00:00", "dateTime")]:
            self.assertEqual(Literal(value), Literal(text, datatype=NamedNode(XSD + name)))

    def test_any_integer_is_one_and_a_missing_time_is_refused(self):
        @numbers.Integral.register
        class Wide:
            def __int__(self):
                return 7

        class NotATime(datetime.datetime):
            def __eq__(self, other):
                return False

        self.assertEqual(Literal(Wide()), Literal(7))
        self.assertRaises(TypeError, Literal, NotATime(1, 1, 1))

    def test_what_no_syntax_could_write_is_refused(self):
        for make in [lambda: NamedNode("relative"), lambda: NamedNode("x:a> <x:b"), lambda: NamedNode("x:a\n"),
                     lambda: BlankNode("a b"), lambda: BlankNode(""), lambda: Literal("a", language="en us"),
                     lambda: Literal("a", language="en", datatype=node("t"))]:
            self.assertRaises(UsageError, make)
        self.assertRaises(UnicodeError, Literal, "\ud800")
        self.assertRaises(TypeError, Triple, Literal("a"), node("p"), node("o"))
        self.assertRaises(TypeError, Quad, node("s"), BlankNode(), node("o"))

    def test_they_cannot_change_and_they_unpack_and_match(self):
        with self.assertRaises(AttributeError):
            node("a").value = "x:b"
        *triple, graph = quad = Quad(node("s"), node("p"), Literal("o"))
        self.assertEqual((Triple(*triple), graph), (quad.triple, DefaultGraph()))
        match quad:
            case Quad(NamedNode(subject), _, Literal(text)):
                self.assertEqual((subject, text), ("x:s", "o"))
            case _:
                self.fail("no match")
