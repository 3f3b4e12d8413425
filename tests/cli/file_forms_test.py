"""Files as people really have them give the result of clean ones, or a message that names the cause."""
import bz2
import gzip
import lzma
import os

from harness import COUNT, CommandTest, rows

FIRST = '@prefix : <http://x/> .\n# A comment\n:a :name "Zoë 😀" .\n'
SECOND = '@prefix : <http://x/> .\n:b :name "Zoë 😀" .\n'
DATA = FIRST + SECOND
QUERY = 'PREFIX : <http://x/>\n# A comment\nSELECT ?s {\n  ?s :name "Zoë 😀"\n}\n'
ANSWER = ["<http://x/a>", "<http://x/b>"]
RDF_XML = """<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://x/">
  <rdf:Description rdf:about="http://x/a"><name>Zoë 😀</name></rdf:Description>
  <rdf:Description rdf:about="http://x/b"><name>Zoë 😀</name></rdf:Description>
</rdf:RDF>
"""
HTML = "<!DOCTYPE html>\n<html><head><title>404 Not Found</title></head><body>Not Found</body></html>\n"


def text_forms(text):
    plain = text.encode()
    return {
        "a byte-order mark": text.encode("utf-8-sig"),
        "UTF-16": text.encode("utf-16"),
        "UTF-16 big-endian": ("\ufeff" + text).encode("utf-16-be"),
        "UTF-16 without a mark": text.encode("utf-16-le"),
        "CRLF": plain.replace(b"\n", b"\r\n"),
        "CR": plain.replace(b"\n", b"\r"),
        "no final newline": plain.rstrip(),
    }


def forms(text):
    plain = text.encode()
    return {
        **text_forms(text),
        "gzip": gzip.compress(plain),
        "multi-member gzip": gzip.compress(plain[:30]) + gzip.compress(plain[30:]),
        "bzip2": bz2.compress(plain),
        "xz": lzma.compress(plain),
        # One frame with one raw block.
        "zstd": b"\x28\xb5\x2f\xfd\x00\x00" + (len(plain) << 3 | 1).to_bytes(3, "little") + plain,
    }


class FileForms(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("data.ttl", DATA)
        self.write("query.rq", QUERY)

    def check(self, data="data.ttl", query="query.rq", **options):
        self.assertEqual(rows(self.output("query", data, "-f", query, **options)), ANSWER)

    def test_each_form_of_data(self):
        for form, content in forms(DATA).items():
            with self.subTest(form):
                self.check(data=self.write("form.ttl", content))
                self.check(data="-", text=content)

    def test_each_form_of_query(self):
        for form, content in forms(QUERY).items():
            with self.subTest(form):
                self.check(query=self.write("form.rq", content))
                self.check(query="-", text=content)

    def test_each_form_of_a_script_for_the_shell(self):
        for form, content in text_forms(QUERY).items():
            with self.subTest(form):
                self.assertEqual(rows(self.output("shell", "data.ttl", text=content)), ANSWER)

    def test_the_name_need_not_tell_the_format(self):
        for name, content in [("DATA.TTL", DATA), ("data", DATA), ("data.n3", DATA), ("turtle.owl", DATA),
                              ("turtle.rdf", DATA), ("xml.owl", RDF_XML), ("xml.ttl", RDF_XML), ("xml", RDF_XML)]:
            with self.subTest(name):
                self.check(data=self.write(name, content))
        for name in ["QUERY.RQ", "query", "query.txt"]:
            self.check(query=self.write(name, QUERY))

    def test_concatenated_files_keep_their_marks(self):
        self.check(data=self.write("both.ttl", FIRST.encode("utf-8-sig") + SECOND.encode("utf-8-sig")))

    def test_named_pipes(self):
        os.mkfifo(self.folder / "data")
        os.mkfifo(self.folder / "query")
        process = self.start("query", "data", "-f", "query")
        self.write("query", QUERY)
        self.write("data", DATA)
        self.assertEqual(rows(self.finish(process)[0]), ANSWER)

    def test_a_folder_of_files(self):
        self.write("all/first.ttl", FIRST)
        self.write("all/deeper/second.ttl.gz", gzip.compress(SECOND.encode()))
        self.check(data="all")

    def test_blank_nodes_belong_to_their_file(self):
        files = [self.write(name, "_:b <x:p> <x:o> .\n") for name in ["one.nt", "two.nt"]]
        self.assertEqual(rows(self.output("query", *files, "-q", COUNT)), ["2"])

    def test_an_ambiguous_data_file_gets_its_cause(self):
        for cause, content in [("Latin-1", DATA.encode("latin-1", "ignore")), ("HTML", HTML),
                               ("JSON", '{"error": "not found"}'),
                               ("truncated|cut short", gzip.compress(DATA.encode())[:-10])]:
            with self.subTest(cause):
                self.refused(1, f"bad.ttl.*({cause})", "query", self.write("bad.ttl", content), "-f", "query.rq")

    def test_an_ambiguous_query_file_gets_its_cause(self):
        for cause, content in [("Latin-1", QUERY.encode("latin-1", "ignore")), ("HTML", HTML), ("empty", ""),
                               ("truncated|cut short", gzip.compress(QUERY.encode())[:-10])]:
            with self.subTest(cause):
                self.refused(1, f"bad.rq.*({cause})", "query", "data.ttl", "-f", self.write("bad.rq", content))
        self.refused(4, "absent.rq: .*No such file", "query", "data.ttl", "-f", "absent.rq")
        self.refused(4, "Is a directory", "query", "data.ttl", "-f", ".")

    def test_an_error_counts_lines_of_any_ending(self):
        for end in ["\r\n", "\r"]:
            query = self.write("bad.rq", f"SELECT *{end}{{{end}?s ?p }}".encode("utf-16"))
            self.refused(1, "bad.rq:3:7: ", "query", "data.ttl", "-f", query)
