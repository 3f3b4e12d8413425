"""32 clients move amounts between accounts and links within a ring, and read. ASTERISM_SECONDS asks for longer."""
import concurrent.futures
import os
import random
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from harness import ASTERISM, EX, PREFIX, Server

CLIENTS = 32
ACCOUNTS = 50
TOTALS = PREFIX + """SELECT (SUM(?v) AS ?sum) (COUNT(*) AS ?n) { :a0 :next+ ?account . ?account :balance ?v }"""


def transfer(dice):
    """Its note is a new term each time, so the log grows and the store is compacted again and again."""
    source, destination = dice.sample(range(ACCOUNTS), 2)
    amount = dice.randrange(1, 100)
    return PREFIX + " ; ".join(
        f"DELETE {{ :a{account} :balance ?v ; :note ?old }} INSERT {{ :a{account} :balance ?w ; :note ?new }} WHERE {{"
        f" :a{account} :balance ?v OPTIONAL {{ :a{account} :note ?old }} BIND(?v + {change} AS ?w)"
        f" BIND(CONCAT(STRUUID(), '{'n' * 2000}') AS ?new) }}"
        for account, change in ((source, -amount), (destination, amount)))


def exchange(dice):
    """Two neighbours change places, so the ring stays one."""
    return PREFIX + f"""DELETE {{ ?a :next ?b . ?b :next ?c . ?c :next ?d }}
        INSERT {{ ?a :next ?c . ?c :next ?b . ?b :next ?d }}
        WHERE {{ VALUES ?a {{ :a{dice.randrange(ACCOUNTS)} }} ?a :next ?b . ?b :next ?c . ?c :next ?d }}"""


class Transfers(unittest.TestCase):
    def run_client(self, server, seed, deadline):
        dice, requests = random.Random(seed), 0
        while time.monotonic() < deadline or requests < 3:
            if dice.random() < 0.5:
                self.assertEqual(server.query(TOTALS).rows(), [[str(1000 * ACCOUNTS), str(ACCOUNTS)]])
            else:
                reply = server.update(dice.choice([transfer, transfer, exchange])(dice))
                self.assertEqual(reply.status, 200, reply.text)
            requests += 1
        return requests

    def check(self, workers):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (folder / "data.ttl").write_text(f"@prefix : <{EX}> ." + "".join(
            f":a{i} :balance 1000 ; :next :a{(i + 1) % ACCOUNTS} ." for i in range(ACCOUNTS)))
        subprocess.run([ASTERISM, "load", "--quiet", "--shards", str(workers or 1), "store", "data.ttl"],
                       check=True, cwd=folder)
        with Server(folder / "store", "--allow-updates", data=None, workers=workers) as server, \
                concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
            deadline = time.monotonic() + float(os.environ.get("ASTERISM_SECONDS", 3))
            clients = [pool.submit(self.run_client, server, seed, deadline) for seed in range(CLIENTS)]
            print(sum(client.result() for client in clients), "requests")
            self.assertNotIn("could not be compacted", server.log())

    def test_no_client_sees_another_sum_or_a_broken_ring(self):
        self.check(workers=0)

    def test_nor_on_workers(self):
        self.check(workers=2)
