"""A guest in QEMU, with a root shell and a simulated rig."""

import re
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from commands import Failure, run

MODELS = {4: "Raspberry Pi 4 Model B Rev 1.4", 5: "Raspberry Pi 5 Model B Rev 1.0"}
BOARD = ("-M", "virt", "-cpu", "cortex-a72", "-smp", "1", "-m", "1024", "-nic", "none")
SILENCE_SECONDS = 1800
PROMPT = r"\[exit:(\d+)\]"

Reply = tuple[str, str | Callable[[], str | None]]
"""Words that a program prints, and the line to type then, or an action that may return one."""


class Line:
    """One of the guest's terminals."""

    def __init__(self, server: socket.socket, log: TextIO) -> None:
        server.settimeout(60)
        self.socket, _ = server.accept()
        self.socket.settimeout(SILENCE_SECONDS)
        self.log = log
        self.unread = ""

    def type(self, line: str) -> None:
        print(f"{time.strftime('%T')} > {line}", file=self.log, flush=True)
        self.socket.sendall(f"{line}\n".encode())

    def until(self, pattern: str) -> str:
        """Returns what is printed up to the end of a match."""
        while not (match := re.search(pattern, self.unread)):
            text = self.socket.recv(65536).decode(errors="replace")
            if not text:
                raise Failure(f"the guest ended after:\n{self.unread}")
            print(text, end="", file=self.log, flush=True)
            self.unread += text
        said, self.unread = self.unread[: match.end()], self.unread[match.end() :]
        return said


@dataclass
class Session:
    """A guest that has booted."""

    shell: Line
    plant: Line

    def run(self, command: str, replies: Sequence[Reply] = (), status: int = 0) -> str:
        """Returns what a command prints. It must ask the replies' questions, in their order."""
        self.shell.type(command)
        said = ""
        for words, reply in replies:
            said += self.shell.until(f"{re.escape(words)}|{PROMPT}")
            if not said.endswith(words):
                raise Failure(f"`{command}` ended before it said '{words}':\n{said}")
            line = reply if isinstance(reply, str) else reply()
            if line is not None:
                self.shell.type(line)
        said += self.shell.until(PROMPT)
        if not said.endswith(f"[exit:{status}]"):
            raise Failure(f"`{command}` should have ended with {status}:\n{said}")
        return re.sub(PROMPT, "", said)

    def rig(self, command: str) -> list[float]:
        """Gives plant.c a command, and returns the numbers of its answer."""
        self.plant.type(command)
        answer = self.plant.until("\n").split()
        if answer[-1] != "done":
            raise Failure(f"the rig's `{command}`: {' '.join(answer)}")
        return [float(word) for word in answer[:-1]]


class Guest:
    """A fresh Pi, whose disk lasts from one boot to the next."""

    def __init__(self, image: Path, pi: int, folder: Path) -> None:
        self.image, self.pi, self.folder = image, pi, folder
        folder.mkdir(parents=True)
        self.disk, self.tree = folder / "disk", folder / "pi.dtb"
        run("cp", "--sparse=always", image / "disk", self.disk)
        run("qemu-system-aarch64", *BOARD, "-display", "none", "-M", f"dumpdtb={self.tree}")
        run("fdtput", "-t", "s", self.tree, "/", "model", MODELS[pi])

    def copy(self, source: Path, folder: str) -> None:
        """Copies a folder's files to a new one in the guest, which must not be running."""
        script = [f"mkdir {folder}", f"cd {folder}"]
        script += [f'write "{file}" {file.name}' for file in source.iterdir()]
        run("/sbin/debugfs", "-w", "-f", "-", self.disk, feed="\n".join(script))

    @contextmanager
    def booted(self) -> Iterator[Session]:
        with (
            tempfile.TemporaryDirectory() as sockets,
            (self.folder / "terminals.log").open("a") as log,
            socket.create_server(f"{sockets}/0", family=socket.AF_UNIX) as shell,
            socket.create_server(f"{sockets}/1", family=socket.AF_UNIX) as plant,
        ):
            qemu = subprocess.Popen(self.command(sockets), stdin=subprocess.DEVNULL)
            try:
                session = Session(Line(shell, log), Line(plant, log))
                session.shell.until(PROMPT)
                session.plant.until("done\n")
                yield session
                session.shell.type("systemctl poweroff")
                qemu.wait(SILENCE_SECONDS)
            finally:
                qemu.kill()
                qemu.wait()

    def command(self, sockets: str) -> list[str]:
        options = [
            ("-display", "none"),
            # An instruction takes 1 ns of the guest's time, whatever the host's load.
            ("-icount", "shift=0,sleep=off"),
            ("-serial", f"file:{self.folder}/console.log"),
            ("-kernel", f"{self.image}/kernel"),
            ("-initrd", f"{self.image}/initrd"),
            ("-dtb", f"{self.tree}"),
            ("-append", f"console=ttyAMA0 quiet panic=-1 pi={self.pi}"),
            ("-drive", f"if=none,id=disk,format=raw,cache=unsafe,file={self.disk}"),
            ("-device", "virtio-blk-device,drive=disk"),
            ("-device", "virtio-serial-device"),
            # A USB serial adapter with nothing behind it.
            ("-device", "qemu-xhci"),
            ("-chardev", "null,id=adapter"),
            ("-device", "usb-serial,chardev=adapter,always-plugged=on"),
        ]
        for number in range(2):
            options.append(("-chardev", f"socket,id=line{number},path={sockets}/{number}"))
            options.append(("-device", f"virtconsole,chardev=line{number}"))
        words = [word for option in options for word in option]
        return ["qemu-system-aarch64", *BOARD, "-no-reboot", *words]
