"""A SPARQL endpoint, asked with curl, whose own speed bounds no figure."""
import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from ..programs import Command, Failure, Timeout, output_of, started
from ..records import Sample

CURL_TIMED_OUT = 28
TRAILER = re.compile(r"\n@@ (\d+) (\S+) (\S+)\n")
COUNT = re.compile(r'.*\n"?(\d+)\b.*\s*')


def digest(build: Path, tsv: Command) -> tuple[int, str]:
    """The rows and the checksum of the result that the command prints."""
    with started(tsv, stdout=subprocess.PIPE) as source:
        rows, checksum = output_of([build / "asterism-digest"], source.process.stdout).split()
        if source.process.wait():
            raise source.failure()
    return int(rows), checksum


@dataclass
class Endpoint:
    url: str
    seconds: float

    def request(self, query: Path) -> Command:
        return ["--silent", "--show-error", "--globoff", "--max-time", self.seconds, "--header", "Expect:",
                "--header", "Accept: text/tab-separated-values", "--data-urlencode", f"query@{query}",
                *(["--noproxy", "*"] if urlsplit(self.url).hostname in ("127.0.0.1", "localhost") else []), self.url]

    def explained(self, failure: Failure) -> Failure:
        timed_out = str(failure).startswith(f"exit {CURL_TIMED_OUT}:")
        return Timeout(f"over {self.seconds:g} s") if timed_out else failure

    def ask(self, queries: list[Path], form: str) -> list[Sample]:
        """Over one connection. A time runs from sending the request to the answer's last byte."""
        command: list[object] = ["curl", "--fail-early"]
        for query in queries:
            command += [*self.request(query), *([] if form == "count" else ["--output", os.devnull]),
                        "--write-out", r"\n@@ %{http_code} %{time_connect} %{time_total}\n", "--next"]
        try:
            pieces = TRAILER.split(output_of(command[:-1]))
        except Failure as failure:
            raise self.explained(failure) from None
        samples = []
        for body, status, connected, ended in zip(*[iter(pieces)] * 4):
            count = COUNT.fullmatch(body)
            if status != "200" or (form == "count" and not count):
                # Virtuoso repeats the query after the cause.
                raise Failure(f"HTTP {status}: {body.partition('SPARQL query:')[0].strip()[:300]}")
            samples.append(Sample((float(ended) - float(connected)) * 1000, int(count[1]) if count else None))
        return samples

    def answer(self, query: Path, build: Path) -> tuple[int, str]:
        try:
            return digest(build, ["curl", "--fail", *self.request(query)])
        except Failure as failure:
            raise self.explained(failure) from None
