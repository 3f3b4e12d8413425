"""What was written against release 0.1.0 still works. The folder release-0.1 has its examples and commands."""
import gzip
import json
import lzma
import os
import re
import shutil
from pathlib import Path

from harness import BINARY, BUILD, COLLEAGUES_TSV, COUNT, MPIEXEC, CommandTest, wait_until
from shown import free_port, is_listening, shown_commands

RELEASE = Path(__file__).resolve().parent / "release-0.1"
MANUAL = (RELEASE / "manual.md").read_text()
QUESTION = ["examples/awards.ttl", "-f", "examples/colleagues.rq"]
SCHEMA = ('<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
          '<rdf:Property rdf:about="http://example.org/won"/></rdf:RDF>')


class Release(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(RELEASE / "examples", self.folder / "examples")

    def test_its_programs_build_unchanged_and_give_their_answers(self):
        self.program("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        [shown] = re.findall(r"(?s)```cpp\n(.*?)```", MANUAL)
        self.write("shown.cpp", shown)
        self.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.16)\nproject(Both LANGUAGES CXX)\n"
                   "add_subdirectory(examples/library)\nfind_package(Asterism 0.1 REQUIRED)\n"
                   "add_executable(shown shown.cpp)\ntarget_link_libraries(shown PRIVATE Asterism::asterism)\n")
        self.program("cmake", "-G", "Ninja", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix")
        self.program("cmake", "--build", "build")
        places = "".join(f"  http://example.org/{name}\n" for name in ["California", "SantaClaraCounty", "USA"])
        self.assertRegex(self.program(self.folder / "build/examples/library/places", "store", "examples/awards.ttl"),
                         rf'(?s)^35 triples\nplace:\n{places}.*"boolean": ?true.*DRJ.*was cancelled.\n$')
        self.assertEqual(self.program(self.folder / "build/shown"), "n\r\n35\r\n")

    def provide_what_the_commands_name(self):
        self.asterism("load", "first", "examples/awards.ttl")
        triples = self.output("dump", "first").encode()
        self.write("dump.nt.xz", lzma.compress(triples))
        self.write("data/dump.nt.gz", gzip.compress(triples))
        self.write("schema.owl", SCHEMA)
        self.write("question.rq", self.read("examples/colleagues.rq"))
        self.write("hosts", "localhost\n")
        for name in ["build/asterism", "scripts/run"]:
            (self.folder / name).parent.mkdir()
            (self.folder / name).symlink_to(BINARY)

    def test_its_commands_run_and_give_their_answers(self):
        self.provide_what_the_commands_name()
        environment = {"PATH": f"{self.folder}/build:{os.environ['PATH']}"}
        printed = {}
        port = None
        for written, shown in shown_commands(MANUAL):
            command = re.sub(r" +# .*", "", written)
            for usual, own in {" /data/": " data/", ":7878": f":{port}", "mpiexec": MPIEXEC}.items():
                command = command.replace(usual, own)
            if "asterism serve " in command:
                port = free_port()
                server = self.start_program("bash", "-c", f"exec {command.rstrip(' &')} --bind 127.0.0.1:{port}",
                                            env=environment)
                # A launcher that is killed would leave its ranks behind.
                self.addCleanup(lambda server=server: (server.terminate(), self.finish(server, None)))
                wait_until(lambda: is_listening(port), "the server listens")
                continue
            as_on_a_terminal = " --format table" if shown else ""
            printed[written] = self.program("bash", "-o", "pipefail", "-c", command + as_on_a_terminal, env=environment)
            if shown is not None:
                self.assertEqual(printed[written], shown)

        def output_of(start):
            [output] = [output for command, output in printed.items() if command.startswith(start)]
            return output
        self.assertEqual([output_of("scripts/run"), output_of("mpiexec -n 3"), self.read("answer.tsv")],
                         [COLLEAGUES_TSV] * 3)
        self.assertEqual(len(json.loads(output_of("curl -fsS"))["results"]["bindings"]), 5)
        self.assertEqual([output_of("curl http").count("\n"), self.read("answer.csv").count("\n")], [11, 6])
        self.assertRegex(output_of("asterism explain examples"), r"^Sort .*actual 5")
        self.assertIn("<svg", self.read("plan.svg"))
        self.assertEqual(len(gzip.decompress((self.folder / "backup.nq.gz").read_bytes()).splitlines()), 36)

    def test_its_options_are_all_still_taken(self):
        self.write("schema.owl", SCHEMA)
        reading = ["--base", "http://example.org/", "--skip-invalid", "--strict", "--shards", 2, "--partitioner"]
        self.asterism("load", "store", "examples/awards.ttl", "--input-format", "ttl", *reading, "hash")
        self.asterism("load", "store", "examples/awards.ttl", "--replace", "--named", "x:g=schema.owl",
                      *reading, "metis")
        running = ["--threads", 2, "--memory-limit", "512M", "--quiet", "--timeout", 60, "--union-default-graph"]
        for tier, form in [("auto", "tsv"), ("fast", "csv"), ("optimized", "json"), ("auto", "xml"), ("auto", "table")]:
            self.assertIn("36", self.output("query", "store", "--query", COUNT, *running, "--timing", "--jit", tier,
                                            "--format", form))
        for form in ["nt", "ttl"]:
            self.assertIn("Stanford", self.output("query", "store", "--format", form,
                                                  text="CONSTRUCT WHERE { ?s ?p ?o }"))
        for what, sign in {"plan": "Sort", "ir": "define", "optimized-ir": "define", "asm": ".text"}.items():
            self.assertIn(sign, self.output("explain", *QUESTION, "--emit", what))
        self.asterism("explain", "store", "--file", "examples/colleagues.rq", "--format", "json", "--output", "plan")
        self.assertTrue(json.loads(self.read("plan")))
        self.assertTrue(json.loads(self.output("info", "store", "--verify", "--format", "json")))
        script = f".timing on\n.explain off\n.prefixes\n.help\n.format csv\n{COUNT};\n.quit\n"
        self.assertRegex(self.output("shell", "store", text=script), "n\r\n35\r\n$")
        port = free_port()
        self.start("serve", "store", "--bind", f"127.0.0.1:{port}", "--cors", "http://example.org", "--allow-host", "a",
                   "--max-connections", 4, "--max-body", "1M", "--idle-timeout", 5)
        wait_until(lambda: is_listening(port), "the server listens")
        for path in ["", "info", "sparql", "sparql?query=ASK%7B%7D&timeout=9&format=csv&download=true",
                     "explain?query=ASK%7B%7D&analyze=true&format=dot"]:
            self.assertTrue(self.program("curl", "-fsS", f"http://127.0.0.1:{port}/{path}"))
