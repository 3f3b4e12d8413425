"""Where results go, and what happens when they cannot."""
import json
import os
import resource
import stat

from harness import ALL, AWARDS, COLLEAGUES, COLLEAGUES_TSV, ENDLESS, SILENT, CommandTest, wait_until_busy

EXAMPLE = ["query", AWARDS, "-f", COLLEAGUES]


class Output(CommandTest):
    def test_the_extension_suggests_the_format_and_format_overrules_it(self):
        self.assertEqual(self.asterism(*EXAMPLE, "-o", "out.JSON"), ("", ""))
        self.assertEqual(len(json.loads(self.read("out.JSON"))["results"]["bindings"]), 5)
        self.asterism(*EXAMPLE, "-o", "out.json", "--format", "tsv")
        self.asterism(*EXAMPLE, "-o", "out")
        self.assertEqual([self.read("out.json"), self.read("out")], [COLLEAGUES_TSV] * 2)
        self.assertEqual(self.output(*EXAMPLE, "-o", "-"), COLLEAGUES_TSV)

    def test_a_link_stays_a_link_and_its_file_keeps_its_permissions(self):
        target = self.folder / self.write("real/old.tsv", "old")
        target.chmod(0o640)
        (self.folder / "link").symlink_to("real/old.tsv")
        (self.folder / "real/dangling").symlink_to("new.tsv")
        for link in ["link", "real/dangling"]:
            self.asterism(*EXAMPLE, "-o", link)
            self.assertTrue((self.folder / link).is_symlink())
        self.assertEqual([target.read_text(), self.read("real/new.tsv")], [COLLEAGUES_TSV] * 2)
        self.assertEqual(stat.S_IMODE(target.stat().st_mode), 0o640)

    def test_dev_stdout_is_the_open_stream(self):
        self.assertEqual(self.output(*EXAMPLE, "-o", "/dev/stdout"), COLLEAGUES_TSV)
        with open(self.folder / self.write("log", "before\n"), "a") as log:
            self.asterism(*EXAMPLE, "-o", "/dev/stdout", stdout=log)
        self.assertEqual(self.read("log"), "before\n" + COLLEAGUES_TSV)

    def test_a_named_pipe_is_written_and_kept(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start(*EXAMPLE, "-o", "pipe")
        self.assertEqual(self.read("pipe"), COLLEAGUES_TSV)
        self.finish(process)
        self.assertTrue((self.folder / "pipe").is_fifo())

    def test_a_bad_target_is_an_io_failure(self):
        (self.folder / "loop").symlink_to("loop")
        for target in ["absent/out.tsv", ".", "loop"]:
            self.refused(4, f"cannot write to {target}: ", *EXAMPLE, "-o", target)

    def test_a_failed_query_keeps_the_old_file(self):
        store = self.chain()
        self.write("out.tsv", "old")
        self.refused(3, "time limit", "query", store, "-q", SILENT, "--timeout", 0.1, "-o", "out.tsv")
        self.refused(4, "out.tsv: File too large", "query", store, "-q", ENDLESS, "-o", "out.tsv",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 24, 1 << 24)))
        self.assertEqual((self.files(), self.read("out.tsv")), ([store, "out.tsv"], "old"))

    def test_the_whole_result_is_synced_before_it_replaces_the_old_file(self):
        # Only the sync of a file with the whole result fails.
        self.write("disk.c", "#include <errno.h>\n#include <sys/stat.h>\n"
                   "int fsync(int file) { struct stat status; fstat(file, &status); errno = EIO;"
                   f" return status.st_size == {len(COLLEAGUES_TSV)} ? -1 : 0; }}\n")
        self.program("cc", "-shared", "-fPIC", "disk.c", "-o", "disk.so")
        self.write("out.tsv", "old")
        self.refused(4, "out.tsv: Input/output error", *EXAMPLE, "-o", "out.tsv",
                     env={"LD_PRELOAD": str(self.folder / "disk.so"), "ASAN_OPTIONS": "verify_asan_link_order=0"})
        self.assertEqual((self.files(), self.read("out.tsv")), (["disk.c", "disk.so", "out.tsv"], "old"))

    def test_a_killed_query_leaves_no_file(self):
        process = self.start("query", self.chain(), "-q", SILENT, "-o", "out.tsv")
        wait_until_busy(process.pid)
        process.kill()
        process.wait()
        self.assertNotIn("out.tsv", self.files())

    def test_a_full_disk_is_an_error(self):
        store = self.chain()
        with open("/dev/full", "w") as full:
            for words in [["query", store, "-q", "ASK {}"], ["query", store, "-q", ENDLESS], ["dump", store],
                          ["explain", store, "-q", ALL], ["info", store], ["shell", store], ["--help"]]:
                with self.subTest(words):
                    self.refused(4, "cannot write to standard output: No space", *words, stdout=full, text="ASK {}")

    def test_a_closed_standard_output_is_an_error(self):
        self.refused(4, "cannot write to standard output", *EXAMPLE, preexec_fn=lambda: os.close(1))

    def test_a_closed_pipe_ends_quietly_and_stops_the_query(self):
        process = self.start("query", self.chain(), "-q", ENDLESS)
        self.assertTrue(process.stdout.readline().startswith(b"?a\t"))
        process.stdout.close()
        self.assertEqual((process.wait(60), process.stderr.read()), (0, b""))

    def test_a_pipe_that_is_closed_from_the_start_ends_quietly(self):
        store = self.chain()
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for words in [["dump", store], ["info", store], ["query", store, "-q", ALL], ["shell", store]]:
            self.assertEqual(self.asterism(*words, stdout=writer, text=ENDLESS), ("", ""))
