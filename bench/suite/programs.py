"""Running other programs, none of which outlives the code that started it."""
import json
import os
import select
import socket
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

Command = Sequence[object]


class Failure(Exception):
    """A program failed. It ends one measurement, not the run."""


class Timeout(Failure):
    pass


class Program:
    def __init__(self, process: "subprocess.Popen[bytes]", messages: IO[bytes]) -> None:
        self.process = process
        self.messages = messages

    def last_words(self) -> str:
        self.process.wait()
        self.messages.seek(0)
        return self.messages.read().decode(errors="replace").strip()

    def failure(self) -> Failure:
        return Failure(f"exit {self.process.wait()}: {self.last_words()[-500:]}")

    def finish(self) -> int:
        """Waits for a good end, and returns the most bytes that the program had resident."""
        _, status, usage = os.wait4(self.process.pid, 0)
        self.process.returncode = os.waitstatus_to_exitcode(status)
        if self.process.returncode:
            raise self.failure()
        return int(usage.ru_maxrss) * 1024

    def ask(self, line: str, seconds: float) -> dict[str, Any]:
        """Sends a line and reads the JSON object that answers it. The member `error` is a failure."""
        assert self.process.stdin and self.process.stdout
        try:
            os.write(self.process.stdin.fileno(), line.encode() + b"\n")
        except BrokenPipeError:
            raise self.failure() from None
        if not select.select([self.process.stdout], [], [], seconds)[0]:
            self.process.terminate()
            raise Timeout(f"no answer in {seconds:g} s")
        try:
            answer: dict[str, Any] = json.loads(self.process.stdout.readline())
        except ValueError:
            self.process.terminate()
            raise self.failure() from None
        if "error" in answer:
            raise Failure(answer["error"])
        return answer

    def peak_resident(self) -> int:
        """The most bytes that it has had resident so far."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024

    def unbacked_resident(self) -> int:
        """The bytes that it has resident now, mapped files aside. One that has ended has none."""
        try:
            status = Path(f"/proc/{self.process.pid}/status").read_text()
        except (FileNotFoundError, ProcessLookupError):
            return 0
        return 1024 * sum(int(line.split()[1]) for line in status.splitlines()
                          if line.startswith(("RssAnon:", "RssShmem:")))

    def is_busy(self) -> bool:
        for thread in Path(f"/proc/{self.process.pid}/task").iterdir():
            with suppress(FileNotFoundError, ProcessLookupError):
                if (thread / "stat").read_text().rpartition(") ")[2].startswith(("R", "D")):
                    return True
        return False

    def wait_until_idle(self, seconds: float = 5) -> None:
        """Lets work in the background end, such as optimizing the code of a repeated query."""
        deadline = time.monotonic() + seconds
        while self.is_busy() and time.monotonic() < deadline:
            time.sleep(0.0005)

    def wait_for_port(self, port: int, seconds: float = 120) -> None:
        deadline = time.monotonic() + seconds
        while self.process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    return
            if time.monotonic() > deadline:
                raise Timeout(f"not listening after {seconds:g} s")
            time.sleep(0.01)
        raise self.failure()


@contextmanager
def started(command: Command, stdin: int | IO[bytes] | None = subprocess.DEVNULL,
            stdout: int | IO[bytes] | None = None, **environment: str) -> Iterator[Program]:
    """By default, what the program prints is kept for the message of its failure."""
    with tempfile.TemporaryFile() as messages:
        try:
            process = subprocess.Popen([str(word) for word in command], stdin=stdin, stdout=stdout or messages,
                                       stderr=messages, env={**os.environ, **environment})
        except OSError as error:
            raise Failure(f"cannot start {command[0]}: {error.strerror}") from None
        with process:
            try:
                yield Program(process, messages)
            finally:
                stop(process)


def stop(process: "subprocess.Popen[bytes]") -> None:
    """The end of its input is a program's first chance to leave in good order, and SIGTERM its second."""
    steps = [process.stdin.close] if process.stdin else []
    for step in [*steps, process.terminate, process.kill]:
        step()
        try:
            process.wait(3)
            return
        except subprocess.TimeoutExpired:
            pass


def output_of(command: Command, stdin: int | IO[bytes] | None = subprocess.DEVNULL) -> str:
    with started(command, stdin, subprocess.PIPE) as program:
        text = program.process.communicate()[0].decode(errors="replace")
        if program.process.returncode:
            raise program.failure()
        return text


def write_output(command: Command, file: Path) -> None:
    with open(file, "wb") as out, started(command, stdout=out) as program:
        program.finish()


def free_ports(count: int) -> list[int]:
    probes = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [int(probe.getsockname()[1]) for probe in probes]
    for probe in probes:
        probe.close()
    return ports
