#!/usr/bin/env python3
"""Puts a server under load and checks every answer. It fails on a wrong answer, a crash or a hang."""
import argparse
import collections
import concurrent.futures
import contextlib
import http.client
import random
import re
import socket
import struct
import time

from harness import EX, FLOOD, HOARD, NODES, PREFIX, SILENT, TSV, Reply, Server, target, wait_until

CLIENTS = 32
MEMORY_LIMIT = "256M"
# Of a rank's memory over the second half of the shapes. Code that was never freed would take 8 KB a shape at least.
MOST_GROWTH_MB = 16


def node(index):
    return f"<{EX}n{index}>"


def checked_query(dice):
    """A query on the chain, and the lines of its answer."""
    i = dice.randrange(NODES - 10)
    after = range(i + 1, NODES)
    query, lines = dice.choice([
        lambda: (f"ASK {{ :n{i} :next+ :n1000 }}", ["true" if i < 1000 else "false"]),
        lambda: (f"SELECT ?v {{ :n{i} :next/:value ?v }}", ["?v", i + 1]),
        lambda: (f"SELECT ?x {{ :n{i} :next+ ?x }}", ["?x", *map(node, after)]),
        lambda: (f"SELECT (SUM(?v) AS ?s) {{ :n{i} :next+/:value ?v }}", ["?s", sum(after)]),
        lambda: (f"SELECT ?v {{ ?x :next+ :n{i + 3} ; :value ?v }} ORDER BY DESC(?v) LIMIT 2", ["?v", i + 2, i + 1]),
        lambda: (f"SELECT (COUNT(*) AS ?n) {{ ?x :value ?v ; :next+ ?y FILTER(?v > {i}) }}",
                 ["?n", len(after) * (len(after) - 1) // 2]),
        lambda: (f"SELECT DISTINCT (CONCAT('v', STR(?v)) AS ?t) {{ ?x :value ?v FILTER(?v > {i}) }}",
                 ["?t", *(f'"v{value}"' for value in after)]),
        lambda: (f"SELECT ?y {{ VALUES ?x {{ :n{i} :n{i + 1} :n{i + 2} }} ?x :next* ?y }}",
                 ["?y", *(node(index) for start in range(i, i + 3) for index in range(start, NODES))]),
    ])()
    return PREFIX + query, sorted(map(str, lines))


def ask(connection, query, **parameters):
    connection.request("GET", target(query, **parameters), headers={"Accept": TSV})
    return Reply(connection.getresponse())


def answer(server, connection, dice):
    query, lines = checked_query(dice)
    try:
        reply = ask(connection, query)
    except http.client.IncompleteRead:
        # Queries share the memory limit, so one that meets a hoarding query may fail too. It may not be wrong.
        assert "memory" in server.log(), query
        connection.close()
        return "crowded out"
    if reply.status == 503 and "memory" in reply.text:
        return "crowded out"
    assert reply.status == 200 and sorted(reply.text.splitlines()) == lines, (query, reply.status, reply.text[:500])
    return "right"


def leave(server, _connection, dice):
    with server.begin(dice.choice([SILENT, FLOOD, checked_query(dice)[0]])) as sock:
        time.sleep(dice.uniform(0, 0.05))
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", dice.randrange(2), 0))
    return "cancelled"


def pass_time_limit(_server, connection, dice):
    reply = ask(connection, SILENT, timeout=dice.uniform(0.001, 0.1))
    assert reply.status == 503 and re.search("time limit|memory", reply.text), (reply.status, reply.text[:500])
    return "over time"


def pass_memory_limit(_server, connection, _dice):
    reply = ask(connection, HOARD)
    assert reply.status == 503 and "memory" in reply.text, (reply.status, reply.text[:500])
    return "over memory"


def client(server, seed, end):
    dice, outcomes = random.Random(seed), collections.Counter()
    actions = {answer: 900, leave: 50, pass_time_limit: 48, pass_memory_limit: 2}
    with contextlib.closing(server.connect()) as connection:
        # However short the run, some client does each.
        outcomes[(list(actions)[seed] if seed < len(actions) else answer)(server, connection, dice)] += 1
        while time.monotonic() < end:
            outcomes[dice.choices(list(actions), actions.values())[0](server, connection, dice)] += 1
    return outcomes


def mixed(server, seconds):
    end = time.monotonic() + seconds
    with concurrent.futures.ThreadPoolExecutor(CLIENTS) as pool:
        outcomes = sum(pool.map(lambda seed: client(server, seed, end), range(CLIENTS)), collections.Counter())
    wait_until(lambda: not server.is_busy(), "every query has ended")
    with contextlib.closing(server.connect()) as connection:
        assert all(answer(server, connection, random.Random(seed)) == "right" for seed in range(20))
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()), "; MB:", resident_mb(server))


def resident_mb(server):
    return [int(re.search(r"VmRSS:\s*(\d+)", (rank / "status").read_text())[1]) >> 10 for rank in server.ranks()]


def shape(number):
    """A query whose operators are the digits of the number, so that no two share their code; and its answer."""
    expression, value, operand = "(?v * ?w)", 12, 4
    for digit in f"{number:o}":
        form, value = [
            ("({} + ?w)", value + operand), ("({} - ?w)", value - operand), ("({} * ?w)", value * operand),
            ("({} + ?v)", value + 3), ("({} - ?v)", value - 3), ("({} * ?v)", value * 3),
            ("(?w - {})", operand - value), ("(?v - {})", 3 - value),
        ][int(digit)]
        expression = form.format(expression)
    return PREFIX + f"SELECT ({expression} AS ?r) {{ :n3 :value ?v ; :next/:value ?w }}", f"?r\n{value}\n"


def shapes(server, count):
    sizes = []
    with contextlib.closing(server.connect()) as connection:
        for number in range(1, count + 1):
            query, expected = shape(number)
            reply = ask(connection, query)
            assert reply.text == expected, (query, reply.text)
            if number % max(count // 10, 1) == 0:
                sizes.append(resident_mb(server))
                print(f"{number} shapes; MB: {sizes[-1]}", flush=True)
    growth = max(last - middle for last, middle in zip(sizes[-1], sizes[(len(sizes) - 1) // 2]))
    assert growth <= MOST_GROWTH_MB, f"memory grew by {growth} MB over the second half"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("mode", choices=["mixed", "shapes"],
                        help=f"{CLIENTS} clients, some of which leave or pass limits; or one that repeats no shape")
    parser.add_argument("amount", type=int, help="seconds of `mixed`, or the number of `shapes`")
    parser.add_argument("--workers", type=int, default=0, help="run under mpiexec with that many workers")
    options = parser.parse_args()
    with Server("--memory-limit", MEMORY_LIMIT, "--spill-limit", "0", workers=options.workers) as server:
        try:
            {"mixed": mixed, "shapes": shapes}[options.mode](server, options.amount)
        except BaseException:
            print(server.log())
            raise


if __name__ == "__main__":
    main()
