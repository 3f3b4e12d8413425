"""Under a real mpiexec. Each job takes a while to start, so a test asks several things of it."""
import json
import os
import re
import shutil
import signal
from pathlib import Path

from harness import (AWARDS, BINARY, CHAIN, COLLEAGUES, COLLEAGUES_TSV, COUNT, ENDLESS, HOARDING, MPIEXEC, SILENT,
                     CommandTest, job, wait_until, wait_until_busy)

REACH = "SELECT (COUNT(*) AS ?n) { ?a <x:p>+ ?b }"


def ranks_below(pid):
    """The process of each rank that a launcher has started."""
    ranks = {}
    for children in Path(f"/proc/{pid}/task").glob("*/children"):
        for child in map(int, children.read_text().split()):
            for entry in Path(f"/proc/{child}/environ").read_bytes().split(b"\0"):
                if entry.startswith(b"PMI_RANK="):
                    ranks[int(entry[9:])] = child
            ranks.update(ranks_below(child))
    return ranks


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Job(CommandTest):
    def start_endless(self, query):
        """A job that has answered one query and is at work on another."""
        process = self.start("shell", self.chain("--shards", 2), "--format", "json", launcher=job(3))
        process.stdin.write(f".format tsv\nASK {{}};\n.format json\n{query};\n".encode())
        process.stdin.flush()
        self.assertEqual(process.stdout.readline(), b"true\n")
        return process

    def test_workers_load_and_answer_and_only_the_master_speaks(self):
        err = self.asterism("load", "store", "-", text=AWARDS.read_text(), launcher=job(3))[1]
        self.assertRegex(err, "^Loaded [^\n]*\n$")
        self.assertEqual(len(json.loads(self.output("info", "store", "--format=json", launcher=job(3)))["shards"]), 2)
        self.assertEqual(self.asterism("query", "store", text=COLLEAGUES.read_text(), launcher=job(3)),
                         (COLLEAGUES_TSV, ""))
        self.assertEqual(self.output("query", "store", "-f", COLLEAGUES), COLLEAGUES_TSV)

    def test_a_named_pipe_carries_more_than_mpiexec_passes_on(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start("query", "pipe", "-q", COUNT, launcher=job(3))
        self.write("pipe", CHAIN * 50 + "<x:last> <x:p> <x:0> .")
        self.assertEqual(self.finish(process), ("?n\n1001\n", ""))

    def test_any_number_of_ranks_runs_any_source(self):
        self.assertEqual(self.output("query", AWARDS, "-f", COLLEAGUES, launcher=job(3)), COLLEAGUES_TSV)
        store = self.chain("--shards", 2, "--partitioner", "hash")
        for ranks in [1, 2, 4]:
            self.assertEqual(self.output("query", store, "-q", REACH, launcher=job(ranks)), "?n\n500500\n")

    def test_a_rank_without_a_launcher_is_no_job(self):
        for stray in ({"PMI_RANK": "1"}, {"PMI_ID": "2"}, {"PMI_RANK": "1", "PMI_FD": "0"}):
            self.assertEqual(self.output("query", AWARDS, "-f", COLLEAGUES, env=stray), COLLEAGUES_TSV)

    def test_a_job_ends_whose_ranks_reach_their_launcher_by_a_port(self):
        store = self.chain("--shards", 2)
        over_tcp = {"UCX_TLS": "tcp,self", "MPIR_CVAR_NOLOCAL": "1"}
        launcher = [MPIEXEC, "-iface", "lo", "-pmi-port", "-n", "3"]
        for _ in range(6):
            self.assertEqual(self.output("query", store, "-q", COUNT, launcher=launcher, env=over_tcp), "?n\n1000\n")

    def test_a_failure_of_the_master_is_told_once_and_is_the_jobs_status(self):
        store = self.chain()
        for status, message, *words in [[2, "unknown option", "query", store, "--oops"],
                                        [1, "query:1:5", "query", store, "-q", "ASK oops"],
                                        [4, "absent.rq", "query", store, "-f", "absent.rq"]]:
            with self.subTest(words):
                self.assertEqual(self.refused(status, message, *words, launcher=job(3)).count("asterism: "), 1)

    def test_bad_data_is_shown_with_its_place(self):
        self.refused(1, "^asterism: bad.nt:1:7: ", "load", "new", self.write("bad.nt", "<x:a> oops"), launcher=job(3))
        self.assertEqual(self.files(), ["bad.nt"])

    def test_the_next_query_works_after_a_workers_error_a_timeout_and_a_limit(self):
        script = f"{HOARDING}; {REACH}; {SILENT}; {REACH}; {ENDLESS} LIMIT 3; {COUNT};"
        out, err = self.asterism("shell", self.chain("--shards", 2), "--memory-limit", "32M", "--timeout", 2,
                                 "--spill-limit", 0, text=script, launcher=job(3), status=3)
        self.assertRegex(err, "^asterism: .*memory.*\nasterism: .*time limit.*\n$")
        self.assertRegex(out, r"^(\?n\n500500\n){2}\?a\t.*\n(<x:.*\n){3}\?n\n1000\n$")

    def test_a_closed_pipe_stops_every_rank(self):
        os.mkfifo(self.folder / "pipe")
        process = self.start("query", self.chain("--shards", 2), "-q", ENDLESS, "-o", "pipe", launcher=job(3))
        with open(self.folder / "pipe") as pipe:
            self.assertTrue(pipe.readline().startswith("?a\t"))
        self.assertEqual(self.finish(process), ("", ""))

    def test_a_closed_standard_output_ends_the_job(self):
        process = self.start("query", self.chain("--shards", 2), "-q", ENDLESS, launcher=job(3))
        self.assertTrue(process.stdout.readline().startswith(b"?a\t"))
        ranks = ranks_below(process.pid).values()
        process.stdout.close()
        process.wait(60)
        wait_until(lambda: not any(map(is_running, ranks)), "every rank has ended")

    def test_ctrl_c_stops_every_rank(self):
        process = self.start_endless(SILENT)
        wait_until_busy(ranks_below(process.pid)[1])
        process.send_signal(signal.SIGINT)
        self.assertIn("asterism: cancelled", self.finish(process, None)[1])
        self.assertNotEqual(process.returncode, 0)

    def test_a_killed_rank_fails_the_job_and_its_result_is_not_whole(self):
        process = self.start_endless(ENDLESS)
        start = process.stdout.read(4096).decode()
        os.kill(ranks_below(process.pid)[2], signal.SIGKILL)
        rest = process.stdout.read().decode()
        self.assertNotEqual(process.wait(60), 0)
        self.assertIn('"bindings"', start)
        self.assertNotIn("]", rest.partition("=====")[0])

    def test_a_hang_up_of_a_worker_ends_the_job(self):
        process = self.start_endless(SILENT)
        os.kill(ranks_below(process.pid)[1], signal.SIGHUP)
        self.finish(process, None)
        self.assertNotEqual(process.returncode, 0)

    def test_a_rank_with_another_store_is_refused(self):
        for folder, data in [("master", "<x:a> <x:p> <x:b> ."), ("worker", "<x:a> <x:p> <x:c> .")]:
            (self.folder / folder).mkdir()
            self.asterism("load", folder + "/store", "-", text=data)
        # All ranks open the same absolute path, and this one leads each to its own folder.
        words = [BINARY, "query", "/proc/self/cwd/store", "-q", COUNT]
        process = self.start_program(MPIEXEC, "-n", 1, "-wdir", self.folder / "master", *words, ":",
                                     "-n", 1, "-wdir", self.folder / "worker", *words)
        out, err = self.finish(process, 1)
        self.assertEqual(out, "")
        self.assertRegex(err, "rank 1.*another store")

    def test_a_rank_of_another_version_or_build_is_refused(self):
        version = self.output("--version").split()[1].encode()
        [build] = re.findall(r"Build ID: (\w+)", self.program("readelf", "--notes", BINARY))
        other_build = bytes.fromhex(build)[::-1]
        words = ["query", self.chain(), "-q", COUNT]
        for name, own, changed, message in [
                ("version", version + b"\0", b"9" + version[1:] + b"\0", "runs Asterism 9"),
                ("build", bytes.fromhex(build), other_build, f"{other_build.hex()}.* master .*{build}.* same build")]:
            other = self.folder / self.write(name, Path(BINARY).read_bytes().replace(own, changed))
            other.chmod(0o755)
            self.refused(1, f"rank 1 .*{message}", *words, ":", "-n", 1, other, *words, launcher=job(1))

    def test_a_worker_without_its_shard_is_refused(self):
        store = self.chain("--shards", 2)
        shutil.rmtree(self.folder / store / "shard-1")
        self.refused(1, "rank 2.*shard.1", "query", store, "-q", COUNT, launcher=job(3))
