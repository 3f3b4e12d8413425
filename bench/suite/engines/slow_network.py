"""Runs an MPI job with each rank in a network namespace of its own, behind a switch that delays every frame.

Usage: unshare --net --mount python3 slow_network.py DELAY-MS RANKS PROGRAM [ARGUMENT...]

The switch is this process, as many kernels lack `netem`. It suits small messages only.
"""
import fcntl
import os
import select
import shutil
import struct
import subprocess
import sys
import time
from collections import deque
from contextlib import suppress

TUNSETIFF = 0x400454CA
TAP_WITHOUT_HEADER = 0x0002 | 0x1000
LARGEST_FRAME = 9000
BROADCAST_BIT = 1


def ip(*words: object) -> None:
    subprocess.run(["ip", *map(str, words)], check=True)


def add_host(rank: int) -> int:
    """Returns its port of the switch. The last byte of its hardware address is its rank."""
    port, host = os.open("/dev/net/tun", os.O_RDWR), f"host{rank}"
    fcntl.ioctl(port, TUNSETIFF, struct.pack("16sH22x", b"eth0", TAP_WITHOUT_HEADER))
    ip("netns", "add", host)
    ip("link", "set", "eth0", "address", f"02:00:00:00:00:{rank:02x}", "mtu", LARGEST_FRAME, "netns", host)
    ip("-n", host, "address", "add", f"10.0.0.{rank + 1}/24", "dev", "eth0")
    for device in ("eth0", "lo"):
        ip("-n", host, "link", "set", device, "up")
    return port


def switch(ports: list[int], delay: float, job: "subprocess.Popen[bytes]") -> None:
    waiting: deque[tuple[float, int, bytes]] = deque()
    while job.poll() is None:
        pause = max(waiting[0][0] - time.monotonic(), 0) if waiting else 0.1
        for source in select.select(ports, [], [], pause)[0]:
            frame = os.read(source, 2 * LARGEST_FRAME)
            targets = [port for port in ports if port != source] if frame[0] & BROADCAST_BIT else [ports[frame[5]]]
            waiting.extend((time.monotonic() + delay, target, frame) for target in targets)
        while waiting and waiting[0][0] <= time.monotonic():
            with suppress(OSError):
                os.write(*waiting.popleft()[1:])


def main(delay_ms: str, ranks: str, *command: str) -> int:
    os.environ["PATH"] += ":/usr/sbin:/sbin"
    subprocess.run(["mount", "-t", "tmpfs", "none", "/run"], check=True)
    ip("link", "set", "lo", "up")
    ports = [add_host(rank) for rank in range(int(ranks))]
    # Without memory of their own the ranks would wake each other as on one host.
    hosts = [word for rank in range(len(ports))
             for word in (":", "-n", "1", "ip", "netns", "exec", f"host{rank}", "unshare", "--ipc", *command)]
    environment = {**os.environ, "UCX_NET_DEVICES": "eth0", "UCX_TLS": "tcp,self", "MPIR_CVAR_NOLOCAL": "1"}
    with subprocess.Popen([shutil.which("mpiexec.mpich") or "mpiexec", *hosts[1:]], env=environment) as job:
        switch(ports, float(delay_ms) / 1000, job)
    return job.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
