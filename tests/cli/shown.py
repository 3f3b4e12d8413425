"""For running the commands that a page shows.

An `sh` block holds commands. A `console` block holds commands after `$ `, each with what it prints on a terminal.
"""
import re
import socket


def shown_commands(text):
    for kind, block in re.findall(r"^```(sh|console)\n(.*?)^```", text, re.M | re.S):
        if kind == "sh":
            yield from ((line, None) for line in block.replace("\\\n", "").splitlines() if line.strip())
        else:
            yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0
