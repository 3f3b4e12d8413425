"""A web server on loopback that stands for another endpoint, and a way to run the command line against it."""
import http.server
import json
import subprocess
import tempfile
import threading
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path

from harness import ASTERISM, MPIEXEC, PATIENCE, PREFIX

JSON = "application/sparql-results+json"


class Remote:
    """`routes` has a function for each path, which gets the handler and answers. `queries` are those that came."""

    def __init__(self, routes):
        self.queries, self.paths, self.closing = [], [], threading.Event()
        remote = self

        class Handler(http.server.BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"

            def do_GET(self):
                self.form = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                remote.paths.append(self.path)
                remote.queries += urllib.parse.parse_qs(self.form.decode()).get("query", [])
                try:
                    routes[self.path](self)
                except ConnectionError:
                    self.close_connection = True

            do_POST = do_GET

            def reply(self, body, media_type=JSON, status=200, fields=None, length=None):
                self.send_response(status)
                sent = {"Content-Type": media_type, "Content-Length": length or len(body.encode()), **(fields or {})}
                for name, value in sent.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body.encode())

            def log_message(self, *_):
                pass

        self.server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server.server_port}"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.server.shutdown()
        self.server.server_close()


def forwarding_to(endpoint, accept=JSON):
    """A route that has a real endpoint answer, in that format."""
    def route(handler):
        request = urllib.request.Request(endpoint, handler.form, {"Accept": accept})
        try:
            response = urllib.request.urlopen(request, timeout=PATIENCE)
        except urllib.error.HTTPError as refusal:
            response = refusal
        with response:
            handler.reply(response.read().decode(), response.headers["Content-Type"], response.status)
    return route


def result_of(*rows):
    bindings = [{name: {"type": "literal", "value": value} for name, value in row.items()} for row in rows]
    return json.dumps({"head": {"vars": []}, "results": {"bindings": bindings}})


def run_query(query, data, *arguments, workers=0):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "data.ttl").write_text(PREFIX + data, encoding="utf-8")
        command = [MPIEXEC, "-n", str(workers + 1)] if workers else []
        command += [ASTERISM, "query", Path(folder, "data.ttl"), "--format", "json", "-q", PREFIX + query, *arguments]
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=PATIENCE)


def rows_of(process):
    """The sorted values of a run that has succeeded. None is unbound."""
    assert process.returncode == 0, process.stderr
    result = json.loads(process.stdout)
    rows = [[row.get(name, {}).get("value") for name in result["head"]["vars"]]
            for row in result["results"]["bindings"]]
    return sorted(rows, key=str)
