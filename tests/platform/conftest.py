"""A small CMake project and a folder of stand-in tools, to try the build's parts in."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]


@dataclass
class Outcome:
    status: int
    text: str

    def value(self, name: str) -> str:
        """What the project showed of a variable."""
        assert self.status == 0, self.text
        return self.text.split(f"<{name}=")[1].split(">")[0]

    def failure(self) -> str:
        """The first line of the first error: all that it says, unless CMake wrapped it."""
        assert self.status != 0, self.text
        return self.text.split("CMake Error")[1].splitlines()[1].strip()


class Machine:
    source = SOURCE

    def __init__(self, root: Path) -> None:
        self.root = root
        self.environment = {
            **{name: value for name, value in os.environ.items() if "MAKEFLAGS" not in name},
            "PATH": f"{root / 'tools'}:{os.environ['PATH']}",
            "SOTTO_CACHE": str(root / "cache"),
        }

    def put(self, name: str | Path, text: str = "") -> Path:
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def script(self, name: str | Path, text: str) -> Path:
        path = self.put(name, f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
        return path

    def run(self, *words: str | Path) -> Outcome:
        done = subprocess.run(
            words,
            cwd=self.root,
            env=self.environment,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        return Outcome(done.returncode, done.stdout)

    def project(self, languages: str, body: str, shown: str = "") -> None:
        """Writes a project that has sotto's options, runs `body` and shows some variables."""
        values = " ".join(f"<{name}=${{{name}}}>" for name in shown.split())
        self.put(
            "CMakeLists.txt",
            f"""cmake_minimum_required(VERSION 3.21)
            project(trial LANGUAGES {languages})
            list(APPEND CMAKE_MODULE_PATH "{SOURCE}/cmake")
            include(Failure)
            include(Options)
            {body}
            execute_process(COMMAND echo "{values}")
            """,
        )

    def configure(self, *options: str, folder: str = "build") -> Outcome:
        return self.run("cmake", "-S", ".", "-B", folder, *options)


@pytest.fixture
def machine(tmp_path: Path) -> Machine:
    return Machine(tmp_path)
