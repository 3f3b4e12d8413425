"""Results as Arrow and as DataFrames. conda_test.py runs these where the libraries are."""
import datetime
import tracemalloc
from decimal import Decimal

import duckdb
import pandas
import polars
import pyarrow

import asterism
from harness import ENDLESS, MILLION, SILENT, XSD, PackageTest, chain_store, is_idle, wait_until

UTC = datetime.timezone.utc
TEXT = pyarrow.large_string()


def values(terms):
    """A column of these terms, in their order."""
    rows = " ".join(f"({place} {term})" for place, term in enumerate(terms.split()))
    return asterism.Store().query(f"PREFIX : <{XSD}> SELECT ?v {{ VALUES (?i ?v) {{ {rows} }} }} ORDER BY ?i")


class Types(PackageTest):
    def check(self, terms, kind, expected):
        with self.subTest(terms):
            table = pyarrow.table(values(terms))
            table.validate(full=True)
            self.assertEqual((table["v"].type, table["v"].to_pylist()), (kind, expected))
            self.assertEqual(values(terms).to_polars()["v"].to_list(), expected)

    def test_a_column_of_one_kind_gets_its_type(self):
        self.check('007 UNDEF "-5"^^:byte -9223372036854775808 0 1200', pyarrow.int64(), [7, None, -5, -2**63, 0, 1200])
        self.check("9223372036854775808 1", pyarrow.decimal128(38, 0), [2**63, 1])
        self.check("0.10 -2 0.005", pyarrow.decimal128(38, 3), [Decimal("0.1"), -2, Decimal("0.005")])
        self.check('1e300 "INF"^^:double 3 0.25 "0.5"^^:float', pyarrow.float64(), [1e300, float("inf"), 3, 0.25, 0.5])
        self.check('"1.5"^^:float', pyarrow.float32(), [1.5])
        self.check('16777217 "1"^^:float "2"^^:float', pyarrow.float64(), [16777217, 1, 2])
        self.check('true UNDEF "0"^^:boolean', pyarrow.bool_(), [True, None, False])
        self.check('"1969-12-31"^^:date', pyarrow.date32(), [datetime.date(1969, 12, 31)])
        self.check('"01:02:03.5"^^:time', pyarrow.time64("us"), [datetime.time(1, 2, 3, 500000)])
        self.check('"1900-01-01T00:00:00.000001"^^:dateTime', pyarrow.timestamp("us"),
                   [datetime.datetime(1900, 1, 1, microsecond=1)])
        self.check('"2020-01-01T02:00:00+02:00"^^:dateTime', pyarrow.timestamp("us", "UTC"),
                   [datetime.datetime(2020, 1, 1, tzinfo=UTC)])

    def test_a_column_that_would_lose_something_stays_text(self):
        for terms in ["9007199254740993 1e0", "1e0 0.1", "1 true", '1 "one"^^:integer', '"300"^^:byte', "1" + "0" * 38,
                      f"1{'0' * 30} 0.000000001", '"2020-01-01+02:00"^^:date', '"10000-01-01"^^:date',
                      '"2020-01-01T00:00:00.0000001"^^:dateTime', '1 "2"',
                      '"2020-01-01T00:00:00"^^:dateTime "2020-01-01T00:00:00Z"^^:dateTime']:
            self.check(terms, TEXT, [term.partition("^^")[0].strip('"') for term in terms.split()])
        self.check(f'<x:a> "é"@fr UNDEF "" "{"long" * 40}"', TEXT, ["x:a", "é", None, "", "long" * 40])

    def test_a_blank_node_is_told_from_a_string_of_its_label(self):
        result = asterism.Store().query("SELECT ?v {}", substitutions={"v": asterism.BlankNode("b")})
        self.assertEqual(result.to_arrow()["v"].to_pylist(), ["_:b"])

    def test_exact_gives_the_terms(self):
        self.assertEqual(values('<x:a> "x:a" "a"@en 007 UNDEF').to_arrow(exact=True)["v"].to_pylist(),
                         ["<x:a>", '"x:a"', '"a"@en', f'"007"^^<{XSD}integer>', None])

    def test_pandas_keeps_large_integers_beside_gaps_and_tells_a_gap_from_nan(self):
        self.assertEqual(values("9007199254740993 UNDEF").to_pandas()["v"].tolist(), [2**53 + 1, pandas.NA])
        self.assertEqual(values('"NaN"^^:double UNDEF').to_pandas()["v"].isna().tolist(), [False, True])
        self.assertEqual(values("1 2").to_pandas()["v"].dtype, "int64")

    def test_results_without_rows_or_columns_keep_their_shape(self):
        for text, shape in [("SELECT ?a ?b { FILTER (false) }", (0, 2)), ("SELECT * { {} UNION {} }", (2, 0)),
                            ("CONSTRUCT { [] <x:p> 1 } {}", (1, 3))]:
            self.assertEqual(asterism.Store().query(text).to_pandas().shape, shape)


class Streams(PackageTest):
    def test_each_library_reads_all_rows_with_no_object_for_a_cell(self):
        store = chain_store()
        store.query("SELECT * { ?s ?p ?o }").to_pandas()
        tracemalloc.start()
        self.addCleanup(tracemalloc.stop)
        result = store.query(MILLION)
        self.assertEqual(duckdb.sql("SELECT count(DISTINCT (a, c)) FROM result").fetchall(), [(1000000,)])
        self.assertEqual(polars.DataFrame(store.query(MILLION)).n_unique(["a", "c"]), 1000000)
        self.assertEqual(pyarrow.table(store.query(MILLION)).num_rows, 1000000)
        self.assertLess(tracemalloc.get_traced_memory()[1], 4 << 20)
        del result

    def test_an_endless_result_streams_and_closing_its_reader_cancels_it(self):
        result = chain_store().query(ENDLESS)
        with pyarrow.RecordBatchReader.from_stream(result) as reader:
            self.assertGreater(sum(reader.read_next_batch().num_rows for _ in range(20)), 20)
        del reader
        wait_until(is_idle, "the query has ended")
        self.assertRaisesRegex(asterism.UsageError, "only once", result.to_polars)

    def test_the_last_row_can_decide_the_type(self):
        result = chain_store().query("""SELECT ?v { ?s ?p ?o . ?t ?p ?u FILTER (STRLEN(STR(?t)) = 3)
                                        BIND (IF(?s = <x:999>, "last", STRLEN(STR(?s))) AS ?v) } ORDER BY ?s""")
        result._repr_html_()
        column = result.to_arrow()["v"]
        self.assertEqual((len(column), column[0].as_py(), column[-1].as_py()), (10000, "3", "last"))

    def test_finding_the_type_of_a_long_column_takes_bounded_memory(self):
        printed = self.script("""
            import numpy, pyarrow
            store = asterism.Store()
            store.load("".join(f"<x:s> <x:p> {i} ." for i in range(6000)), "ttl")
            before = memory("VmHWM")
            reader = pyarrow.RecordBatchReader.from_stream(store.query("SELECT ?a ?b { ?s ?p ?a, ?b }"))
            print(sum(int(batch["a"].to_numpy().sum()) for batch in reader), memory("VmHWM") - before)
            """)
        total, growth = map(int, printed.split())
        self.assertEqual(total, 6000 * sum(range(6000)))
        self.assertLess(growth, 200 << 20)

    def test_an_error_in_the_middle_keeps_its_type(self):
        for read in (asterism.QuerySolutions.to_pandas, asterism.QuerySolutions.to_polars):
            trickle = SILENT.replace("(COUNT(*) AS ?n)", "DISTINCT ?a")
            self.assertRaises(asterism.LimitError, read, chain_store().query(trickle, timeout=0.3), exact=True)

    def test_ctrl_c_ends_the_reading(self):
        printed = self.script("""
            import signal, threading, pandas, polars
            signal.signal(signal.SIGINT, signal.default_int_handler)
            for read in (asterism.QuerySolutions.to_pandas, asterism.QuerySolutions.to_polars):
                for exact in (False, True):
                    result = chain_store().query(SILENT)
                    try:
                        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
                        read(result, exact=exact)
                    except KeyboardInterrupt:
                        wait_until(is_idle, "the query has ended")
                        print("interrupted")
            """)
        self.assertEqual(printed.split(), ["interrupted"] * 4)
