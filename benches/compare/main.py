"""Compares galois-engine with its peers, and rewrites the measured part of docs/performance.md.

Tables of polynomials are tab-separated: field, polynomial, label, order.
"""

import argparse
import os
import platform
import re
import sys
from importlib.metadata import version
from pathlib import Path

import sections
from matplotlib.figure import Figure
from systems import Engine, gp, read_rows

ROOT = Path(__file__).resolve().parents[2]
MARK = "<!-- Everything below is written by scripts/benchmark. -->\n"


def plot(panels: dict[str, list[sections.Comparison]], path: Path) -> None:
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    for axes, (title, comparisons) in zip(figure.subplots(1, len(panels)), panels.items()):
        series = {"galois-engine": [(c.degree, c.ours) for c in comparisons]}
        for c in comparisons:
            series.setdefault(c.peer.split()[0], []).append((c.degree, c.theirs))
        for name, points in series.items():
            axes.semilogy([degree for degree, _ in points], [1000 * t for _, t in points], "o-", label=name)
        axes.set(title=title, xlabel="degree", ylabel="mean time, ms")
        axes.grid(alpha=0.3)
        axes.legend()
    figure.savefig(path, dpi=110)


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    pari = gp('print(strjoin(version()[1..3], "."))')[0]
    return (
        f"Measured on {os.cpu_count()} cores ({model[1] if model else platform.machine()}, {platform.system()}), "
        f"with PARI {pari} and sagebrush {version('sagebrush')}.\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", required=True)
    parser.add_argument(
        "--every-group",
        type=Path,
        metavar="FILE",
        help="polynomials over Q with labels (default: the papers')",
    )
    parser.add_argument(
        "--collection", action="append", default=[], metavar="NAME=FILE", help="a further table to time"
    )
    parser.add_argument("--docs", type=Path, default=ROOT / "docs", help="where to write")
    arguments = parser.parse_args()

    sys.set_int_max_str_digits(0)
    engine = Engine(arguments.binary)
    papers, theorems = (read_rows(ROOT / "tests" / "data" / f"{name}.tsv") for name in ("papers", "theorems"))
    labelled = [row for row in papers if row.field == "Q" and row.labels]
    groups, by_group = sections.every_group(
        engine, read_rows(arguments.every_group) if arguments.every_group else labelled
    )
    randoms, by_degree = sections.random_polynomials(engine)
    named = {
        name: read_rows(Path(path)) for name, path in (entry.rsplit("=", 1) for entry in arguments.collection)
    }
    parts = [
        machine(),
        "![Mean times against PARI and sagebrush](performance.png)\n",
        groups,
        randoms,
        sections.sutherland_examples(engine, papers),
        sections.additive(engine, theorems),
        sections.collections(engine, named or {"groups that theorems give": theorems}),
        sections.coefficient_size(engine),
        sections.processes(engine, papers),
    ]
    page = arguments.docs / "performance.md"
    introduction = page.read_text().split(MARK)[0] if page.exists() else ""
    page.write_text(introduction + MARK + "\n" + "\n".join(parts))
    plot(
        {"One polynomial for each group": by_group, "Random 32-bit coefficients": by_degree},
        arguments.docs / "performance.png",
    )
    print("\n".join(parts))


if __name__ == "__main__":
    main()
