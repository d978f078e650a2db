"""Runs galois-engine, PARI and sagebrush on rows of polynomials, and checks what they answer."""

import json
import os
import shlex
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Row:
    field: str
    polynomial: str
    labels: str = ""
    order: str = ""
    note: str = ""

    @property
    def degree(self) -> int:
        return int(self.labels.split("T")[0])

    def check(self, system: str, order: str | None, label: str | None) -> None:
        wrong_order = self.order and order and order != self.order
        wrong_label = self.labels and self.degree <= 31 and label not in self.labels.split("|")
        if wrong_order or wrong_label:
            raise SystemExit(f"{system} answers {label} of order {order} for {str(self):.300}")


def read_rows(path: Path) -> list[Row]:
    lines = path.read_text().splitlines()
    return [Row(*line.split("\t")[:5]) for line in lines if line.strip() and line[0] != "#"]


@dataclass(frozen=True)
class Run:
    wall: float
    megabytes: float


@dataclass(frozen=True)
class Engine:
    binary: str

    def _check(self, row: Row, record: dict[str, Any]) -> None:
        if not record.get("proven"):
            raise SystemExit(f"no proven answer for {str(row):.300}: {record}")
        row.check("galois-engine", record["order"], record["label"])

    def seconds(self, rows: list[Row], passes: int = 1) -> list[float]:
        """Each row's time, parsing included: the median of some passes, each in a new process."""
        text = "".join(f"{row.field}\t{row.polynomial}\n" for row in rows)
        command = [self.binary, "batch", "--jobs", "1", "--timeout", "60", "-"]
        times: list[list[float]] = []
        for _ in range(passes):
            output = subprocess.run(command, input=text, text=True, stdout=subprocess.PIPE).stdout
            records = [json.loads(line) for line in output.splitlines()]
            for row, record in zip(rows, records, strict=True):
                self._check(row, record)
            times.append([record["seconds"] for record in records])
        return [statistics.median(column) for column in zip(*times)]

    def _megabytes(self, arguments: list[str], output: Any, text: str = "") -> float:
        """The peak resident size of the largest process."""
        with tempfile.NamedTemporaryFile("r") as report:
            command = ["/usr/bin/time", "-f", "%M", "-o", report.name, self.binary, *arguments]
            subprocess.run(command, input=text, text=True, stdout=output, check=True)
            return int(report.read()) / 1024

    def memory(self, row: Row) -> float:
        """The peak megabytes of `galois group`. The polynomial may be too long for an argument."""
        with tempfile.TemporaryFile("w+") as output:
            megabytes = self._megabytes(
                ["group", "--json", "--field", row.field, "-"], output, row.polynomial
            )
            output.seek(0)
            self._check(row, json.load(output))
        return megabytes

    def fresh(self, row: Row) -> Run:
        """`galois group` as a new process on one thread, from its start to its exit."""
        arguments = ["group", "--json", "--field", row.field, row.polynomial]
        with tempfile.NamedTemporaryFile("w+") as output:
            # Python's own cost of starting a process would be half of the time.
            timer = ["hyperfine", "--shell=none", "--runs=50", f"--export-json={output.name}"]
            command = [*timer, shlex.join([self.binary, *arguments])]
            subprocess.run(
                command, capture_output=True, check=True, env={**os.environ, "RAYON_NUM_THREADS": "1"}
            )
            return Run(json.loads(Path(output.name).read_text())["results"][0]["median"], self.memory(row))

    def batch(self, rows: list[Row], copies: int, jobs: int) -> Run:
        """A whole batch from file to file."""
        with tempfile.NamedTemporaryFile("w") as source, tempfile.TemporaryFile("w+") as output:
            source.write("".join(f"{row.field}\t{row.polynomial}\n" for row in rows) * copies)
            source.flush()
            start = time.perf_counter()
            megabytes = self._megabytes(["batch", "--jobs", str(jobs), source.name], output)
            wall = time.perf_counter() - start
            output.seek(0)
            for row, line in zip(rows * copies, output, strict=True):
                self._check(row, json.loads(line))
        return Run(wall, megabytes)


def gp(script: str) -> list[str]:
    command = ["gp", "-q", "-f", "-s", "256M", "-D", "new_galois_format=1", "-D", "nbthreads=1"]
    done = subprocess.run(command, input=script, text=True, stdout=subprocess.PIPE, check=True)
    return done.stdout.splitlines()


def pari(rows: list[Row]) -> tuple[float, list[Row]]:
    """The mean time of polgalois once it is warm, parsing excluded, and the rows with its answers."""
    *answers, seconds = gp(
        f"v = [{','.join(row.polynomial for row in rows)}];\n"
        'for(i = 1, #v, g = polgalois(v[i]); print(poldegree(v[i]), "T", g[3], " ", g[1]));\n'
        "n = 0; t = getwalltime(); until(getwalltime() - t > 500, apply(polgalois, v); n += #v);\n"
        'printf("%.9f\\n", (getwalltime() - t) / n / 1000.);\n'
    )
    answered = []
    for row, answer in zip(rows, answers, strict=True):
        label, order = answer.split()
        row.check("PARI", order, label)
        answered.append(Row(row.field, row.polynomial, label, order))
    return float(seconds), answered


def sagebrush(rows: list[Row]) -> tuple[float, int]:
    """Its mean time with its default proofs, parsing excluded, and how many it leaves unproven."""
    # This is the call behind its Sage interface, without the cost of building a Python group.
    from sagebrush._engine import call  # type: ignore[import-untyped]

    lists = gp("".join(f"print(Vecrev({row.polynomial}))\n" for row in rows))
    total, unproven = 0.0, 0
    for row, coefficients in zip(rows, lists, strict=True):
        start = time.perf_counter()
        answer = call("galois_group", f=coefficients.strip("[]").replace(" ", ""), proof=None)
        total += time.perf_counter() - start
        row.check("sagebrush", None, f"{answer['n']}T{answer['k']}")
        unproven += not answer["proven"]
    return total / len(rows), unproven
