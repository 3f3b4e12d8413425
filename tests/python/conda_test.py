"""Runs the tests that need packages from conda-forge."""
import json
import os
import sys
from pathlib import Path

from harness import AWARDS, BUILD, ROOT, PackageTest, conda_python

PROGRAM = """
store = library.Store()
store.load(path=AWARDS, format=library.RdfFormat.TURTLE)
mit, name, graph = (library.NamedNode(f"http://example.org/{each}") for each in ("MIT", "name", "g"))
store.add(library.Quad(mit, name, library.Literal("M.I.T.", language="en"), graph))
store.extend([library.Quad(library.BlankNode("b"), name, library.Literal(7))])
store.update("DELETE WHERE { ?s :won ?o }", prefixes={"": "http://example.org/"})
print(len(store), sorted(map(str, store.quads_for_pattern(None, name, None))), list(map(str, store.named_graphs())))
rows = store.query("SELECT ?s ?o ?none { ?s ?p ?o }", default_graph=graph, substitutions={library.Variable("s"): mit})
print(list(map(str, rows.variables)), [(row["o"].value, row[1].language, row["none"], row["unknown"]) for row in rows])
print(bool(store.query("ASK { ?s ?p 7 }")), sorted(store.dump(format=library.RdfFormat.N_QUADS).splitlines()))
"""


class WithCondaForge(PackageTest):
    def test_arrow_and_data_frames(self):
        self.program(conda_python(), "-m", "unittest", "frames_cases", cwd=Path(__file__).parent)

    def test_the_newest_rdflib(self):
        self.program(conda_python(), "-m", "unittest", "rdflib_test", cwd=Path(__file__).parent)

    def test_a_program_for_pyoxigraph_prints_the_same(self):
        ours, theirs = (self.script(f"import {name} as library" + PROGRAM, conda_python())
                        for name in ("asterism", "pyoxigraph"))
        self.assertEqual(ours, theirs)

    def test_the_benchmark_races_pyoxigraph(self):
        python = conda_python()
        self.program(BUILD / "asterism", "query", AWARDS, "-q", "CONSTRUCT WHERE { ?s ?p ?o }", "-o", "data.nt")
        (self.folder / "W1.rq").write_text("SELECT * { ?x <http://example.org/locIn>+ ?y }")
        self.program(sys.executable, "-m", "suite", "--build", BUILD, "--work", "work", "--sections", "python",
                     "--rounds", "1", "--workload", "data.nt", ".", "--pyoxigraph", python,
                     env={**os.environ, "PYTHONPATH": str(ROOT / "bench")})
        pairings = json.loads((self.folder / "work/report/report.json").read_text())["pairings"]
        self.assertEqual([(each["group"], each["rows"], len(each["against"])) for each in pairings],
                         [("python-frame", 26, 1), ("python-rows", 26, 1)])
