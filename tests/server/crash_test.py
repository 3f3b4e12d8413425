"""Kills a server that is committing and compacting. ASTERISM_KILLS asks for more rounds."""
import http.client
import os
import random
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path

from harness import ASTERISM, PREFIX, Server, chain

# A request's padding fills the log, so that the server is compacting for much of its life.
PADDING = "x" * 100_000
STATE = PREFIX + """SELECT ?n ?m (STRLEN(?text) AS ?length) ?entries {
  :left :count ?n . :right :count ?m ; :padding ?text { SELECT (COUNT(*) AS ?entries) { :journal :entry ?e } } }"""


def step(number):
    return PREFIX + f"""DELETE WHERE {{ :left :count ?n }} ; DELETE WHERE {{ :right ?p ?o }} ;
        INSERT DATA {{ :left :count {number} . :journal :entry {number} }} ;
        INSERT DATA {{ :right :count {number} ; :padding '{PADDING}{number % 10}' }}"""


class Crashes(unittest.TestCase):
    def test_a_kill_loses_no_acknowledged_request_and_shows_no_partial_one(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        store = folder / "store"
        (folder / "data.ttl").write_text(chain(20_000))
        subprocess.run([ASTERISM, "load", "--quiet", store, folder / "data.ttl"], check=True)
        dice, done, in_compactions = random.Random(1), 0, 0
        for _ in range(int(os.environ.get("ASTERISM_KILLS", 12))):
            with Server(store, "--allow-updates", data=None) as server:
                if done:
                    (left, right, length, entries), = server.query(STATE).rows()
                    # The request that was under way may have been committed.
                    self.assertIn(int(left), (done, done + 1))
                    self.assertEqual([right, length, entries], [left, str(len(PADDING) + 1), left])
                    done = int(left)
                self.assertEqual(server.update(step(done + 1)).status, 200)
                done += 1
                killer = threading.Timer(dice.uniform(0, 0.15), server.process.kill)
                killer.start()
                try:
                    while server.update(step(done + 1)).status == 200:
                        done += 1
                        time.sleep(0.001)
                    self.fail(server.log())
                except (OSError, http.client.HTTPException):
                    killer.join()
                    server.process.wait()
            in_compactions += (folder / ".store.loading").exists()
        subprocess.run([ASTERISM, "info", "--verify", store], check=True, stdout=subprocess.DEVNULL)
        print(f"{done} requests; {in_compactions} kills left a compaction unfinished")
