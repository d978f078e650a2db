"""The measurements, each as a section of Markdown."""

import random
import re
import statistics
from dataclasses import dataclass

from systems import Engine, Row, gp, pari, sagebrush

# Mean seconds in Sutherland (2015), by table, p and d, where our copy is legible.
PUBLISHED = {
    (9, 2): [0.014, 0.008, 0.058, 0.47, 131.72],
    (9, 3): [0.016, 0.108, 6.936],
    (10, 2): [0.082, 0.77, 87.796, 2175.798],
    (10, 3): [0.166, 82.782, 2203.21],
    (10, 5): [0.49, 48.4 * 3600],
    (10, 7): [296.684],
    (10, 11): [2010.78],
}


@dataclass(frozen=True)
class Comparison:
    degree: int
    count: int
    ours: float
    peer: str
    theirs: float


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}" if value >= 1 else f"{value:#.2g}"


def ms(seconds: float) -> str:
    return figure(1000 * seconds)


def table(title: str, method: str, header: str, lines: list[list[str]]) -> str:
    rows = [header.split(" | "), ["---"] * len(header.split(" | ")), *lines]
    return f"### {title}\n\n{method}\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in rows)


def comparison_table(title: str, method: str, comparisons: list[Comparison]) -> str:
    lines = [
        [str(c.degree), str(c.count), ms(c.ours), c.peer, ms(c.theirs), figure(c.theirs / c.ours)]
        for c in comparisons
    ]
    return table(title, method, "degree | polynomials | ours, ms | peer | peer, ms | ratio", lines)


def every_group(engine: Engine, rows: list[Row]) -> tuple[str, list[Comparison]]:
    rows = [row for row in rows if row.degree <= 12]
    times = engine.seconds(rows, passes=5)
    comparisons = []
    for degree in sorted({row.degree for row in rows if row.degree >= 4}):
        chosen = [row for row in rows if row.degree == degree]
        ours = statistics.mean(t for row, t in zip(rows, times) if row.degree == degree)
        if degree <= 11:
            peer, theirs = "PARI", pari(chosen)[0]
        else:
            theirs, unproven = sagebrush(chosen)
            peer = f"sagebrush ({unproven} unproven)"
        comparisons.append(Comparison(degree, len(chosen), ours, peer, theirs))
    method = "Mean time over Q. Ours is one pass in one process, so every group is met cold."
    return comparison_table("One polynomial for each transitive group", method, comparisons), comparisons


def random_rows(degree: int, count: int) -> list[Row]:
    generator = random.Random(degree)
    terms = [
        [f"{generator.randrange(-(2**31), 2**31):+}*x^{k}" for k in range(degree, -1, -1)]
        for _ in range(count)
    ]
    return [Row("Q", "".join(row).lstrip("+")) for row in terms]


def random_polynomials(engine: Engine) -> tuple[str, list[Comparison]]:
    comparisons = []
    for degree in range(5, 12):
        theirs, rows = pari(random_rows(degree, 300))
        ours = statistics.mean(engine.seconds(rows, passes=3))
        comparisons.append(Comparison(degree, len(rows), ours, "PARI", theirs))
    method = "Mean time over Q, with every coefficient a random 32-bit integer."
    return comparison_table("Random polynomials", method, comparisons), comparisons


def sutherland_examples(engine: Engine, papers: list[Row]) -> str:
    lines = []
    for row in papers:
        if timed := re.search(r"Sutherland 2015, (.*): ([\d.]+) s", row.note):
            run, published = engine.fresh(row), float(timed[2])
            group = row.labels or f"order {row.order}"
            lines.append(
                [
                    timed[1],
                    group,
                    ms(run.wall),
                    figure(run.megabytes),
                    ms(published),
                    figure(published / run.wall),
                ]
            )
    method = "A new process for each, from start to exit; the median of 50, by hyperfine."
    header = "example | group | ours, ms | ours, MB | Magma as published, ms | ratio"
    return table("Sutherland's examples", method, header, lines)


def additive(engine: Engine, theorems: list[Row]) -> str:
    matches = [(row, m) for row in theorems if (m := re.search(r"table (\d+), p=(\d+) d=(\d+)", row.note))]
    lines = []
    for (_, match), ours in zip(matches, engine.seconds([row for row, _ in matches], passes=3)):
        number, p, d = map(int, match.groups())
        published = PUBLISHED.get((number, p), [])[d - 1 : d]
        theirs = [ms(published[0]), figure(published[0] / ours)] if published else ["", ""]
        lines.append([str(number), str(p), str(d), ms(ours), *theirs])
    method = (
        "The families of Sutherland's Tables 9 (irreducible, degree p^d) and 10 (three factors). She does not\n"
        "print her polynomials; ours have coefficients of degree at most 3. Blank: not timed, or not legible."
    )
    return table(
        "Additive polynomials", method, "table | p | d | ours, ms | Magma as published, ms | ratio", lines
    )


def collections(engine: Engine, named: dict[str, list[Row]]) -> str:
    lines = []
    for name, rows in named.items():
        times = engine.seconds(rows)
        lines.append([name, str(len(rows)), ms(statistics.median(times)), ms(max(times))])
    return table(
        "Collections",
        "One pass in one process.",
        "collection | polynomials | median, ms | slowest, ms",
        lines,
    )


def coefficient_size(engine: Engine) -> str:
    generator = random.Random(0)

    def integer(digits: int) -> int:
        return generator.randrange(10 ** (digits - 1), 10**digits)

    def binary(degree: int) -> str:
        terms = [f"t^{k}" for k in range(degree) if generator.random() < 0.5]
        return f"({' + '.join([f't^{degree}', *terms])})"

    def generic(digits: int) -> Row:
        return Row("Q", " + ".join(f"{integer(digits)}*x^{k}" for k in range(9)), "8T50")

    def trinomial(digits: int) -> Row:
        return Row("Q", f"x^8 + {integer(digits)}*x^4 + {integer(digits)}", "8T26")

    def affine(degree: int) -> Row:
        return Row("GF(2)(t)", f"x^8 + {binary(degree)}*x^2 + {binary(degree)}*x + {binary(degree)}", "8T48")

    def odd(degree: int) -> str:
        return f"({' + '.join(f'{generator.randrange(k == degree, 7)}*t^{k}' for k in range(degree + 1))})"

    def odd_trinomial(degree: int) -> Row:
        return Row("GF(7)(t)", f"x^8 + {odd(degree)}*x^4 + {odd(degree)}", "8T26")

    def odd_generic(degree: int) -> Row:
        return Row("GF(7)(t)", " + ".join(["x^8", *(f"{odd(degree)}*x^{k}" for k in range(8))]), "8T50")

    def transformed(digits: int) -> Row:
        element = " + ".join(f"{integer(digits // 7)}*x^{k}" for k in range(7))
        return Row("Q", gp(f"print(charpoly(Mod({element}, x^7 - 7*x + 3)))\n")[0], "7T5")

    # A shift keeps the group, and makes every root as large as it can be.
    def shifted_binomial(digits: int) -> Row:
        return Row("Q", f"(x + {integer(digits // 8)})^8 - 2", "8T8")

    def shifted_affine(degree: int) -> Row:
        y = f"(x + {binary(degree // 8)})"
        return Row("GF(2)(t)", f"{y}^8 + {y}^4 + {y} + t", "8T25")

    families = {
        "random octic over Q": generic,
        "x^8 + a·x^4 + b over Q": trinomial,
        "x^8 + a·x^2 + b·x + c over GF(2)(t)": affine,
        "x^8 − 2, shifted": shifted_binomial,
        "x^8 + x^4 + x + t over GF(2)(t), shifted": shifted_affine,
        "x^8 + a·x^4 + b over GF(7)(t)": odd_trinomial,
        "x^7 − 7x + 3, after a random Tschirnhaus transformation": transformed,
        "random octic over GF(7)(t)": odd_generic,
    }
    lines = []
    for name, family in families.items():
        before: list[float] = []
        for size in (80, 800, 8000):
            row = family(size)
            now = [engine.seconds([row], passes=7)[0], engine.memory(row)]
            growth = [figure(new / old) for new, old in zip(now, before)] or ["", ""]
            lines.append([name, str(size), ms(now[0]), growth[0], figure(now[1]), growth[1]])
            before = now
    method = "The size is the number of digits, or the degree in t, of the largest coefficient. The median of 7 runs."
    return table("Coefficient size", method, "family | size | ms | growth | MB | growth", lines)


def processes(engine: Engine, mixed: list[Row]) -> str:
    small = engine.fresh(Row("Q", "x^5 - 2", "5T3", "20"))
    rows = pari(random_rows(6, 1000))[1]

    def speedup(rows: list[Row], copies: int) -> str:
        pairs = [[engine.batch(rows, copies, jobs).wall for jobs in (1, 2)] for _ in range(7)]
        return f"{figure(statistics.median(one / two for one, two in pairs))} times as fast"

    tenth, million = engine.batch(rows, 100, 2), engine.batch(rows, 1000, 2)
    lines = [
        ["`x^5 - 2` as a new process", f"{ms(small.wall)} ms, {figure(small.megabytes)} MB"],
        [
            f"the papers' examples, {60 * len(mixed)} rows: two jobs against one",
            speedup(mixed, 60),
        ],
        ["100,000 random sextics: two jobs against one", speedup(rows, 100)],
        ["100,000 random sextics, two jobs", f"{figure(tenth.wall)} s, {figure(tenth.megabytes)} MB"],
        ["1,000,000 random sextics, two jobs", f"{figure(million.wall)} s, {figure(million.megabytes)} MB"],
    ]
    method = "Memory is the peak of the largest process. A ratio is the median of 7 pairs of runs."
    return table("Processes and batches", method, "run | result", lines)
