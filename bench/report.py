#!/usr/bin/env python3
"""Makes the tables of docs/benchmarks.md, and docs/cactus.svg, from the raw results."""

import argparse
import re
import sys
from pathlib import Path

import cactus
from measure import PROJECT, RESULTS, read_table
from peers import TOOLS

Row = dict[str, str]
# Rows by the values of two columns; a later row replaces an earlier one.
ByTwo = dict[str, dict[str, Row]]


def table(header: list[str], rows: list[list[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def figure(value: float) -> str:
    """Three significant digits, and never an exponent."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def setups(lines: list[str]) -> str:
    return "\n".join(f"- Run on {line}." for line in lines)


def solved(rows: dict[str, Row], column: str = "seconds") -> list[float]:
    return [float(row[column]) for row in rows.values() if row["outcome"] == "solved"]


def total(rows: dict[str, Row]) -> float:
    """A case that was not solved counts as its time limit."""
    return sum(float(r["seconds" if r["outcome"] == "solved" else "limit"]) for r in rows.values())


def peers(path: Path, plot: Path) -> dict[str, str]:
    rows, runs = read_table(path)
    suites: dict[str, ByTwo] = {}
    for row in rows:
        suites.setdefault(row["suite"], {}).setdefault(row["tool"], {})[row["case"]] = row
    tools = [tool for tool in TOOLS if any(tool in results for results in suites.values())]
    scores, ratios, panels, faults = [], [], [], []
    for suite, results in suites.items():
        ours = results.get("gqprove", {})
        if any(cases.keys() != ours.keys() for cases in results.values()):
            sys.exit(f"error: in {suite}, the tools did not all run the same cases as gqprove")
        score = {t: f"{len(solved(r))} in {figure(total(r))} s" for t, r in results.items()}
        scores.append([f"`{suite}`", str(len(ours)), *(score.get(tool, "") for tool in tools)])
        ratio = {tool: figure(total(cases) / total(ours)) for tool, cases in results.items()}
        times = [f"{figure(sum(solved(ours, column)))} s" for column in ("seconds", "checking")]
        ratios.append([f"`{suite}`", *(ratio.get(tool, "") for tool in tools[1:]), *times])
        panels.append((suite, len(ours), {tool: solved(cases) for tool, cases in results.items()}))
        for tool, cases in results.items():
            for outcome in ("wrong", "uncertified", "error"):
                if count := sum(row["outcome"] == outcome for row in cases.values()):
                    faults.append(f"- Counted as misses: {tool} on `{suite}`, {count} `{outcome}`.")
    plot.write_text(cactus.plot(panels, max(float(row["limit"]) for row in rows), tools))
    quotients = [f"{tool} ÷ gqprove" for tool in tools[1:]]
    parts = [
        table(["suite", "cases", *tools], scores),
        table(["suite", *quotients, "proving", "checking"], ratios),
        f"![Time for a case against the number of cases solved within it]({plot.name})",
        "\n".join([*faults, setups(runs)]),
    ]
    return {"peers": "\n\n".join(parts)}


def cost(row: Row | None) -> str:
    if row is None:
        return ""
    if row["outcome"] == "missed":
        return f"over {float(row['seconds']):.0f} s"
    if row["outcome"] != "solved":
        return row["outcome"]
    return f"{figure(float(row['seconds']))} s, {float(row['megabytes']):,.0f} MB"


def quotient(above: Row | None, below: Row | None, column: str = "seconds") -> str:
    if above is None or below is None or {above["outcome"], below["outcome"]} != {"solved"}:
        return ""
    return figure(float(above[column]) / float(below[column]))


def scaling(path: Path) -> dict[str, str]:
    rows, runs = read_table(path)
    cases: ByTwo = {}
    for row in rows:
        cases.setdefault(row["case"], {})[row["tool"]] = row
    costs, growth = [], []
    for case, tools in cases.items():
        ours = tools["gqprove"]
        spent = [cost(tools.get(tool)) for tool in ("gqprove", "gqcheck", "clingo")]
        speed_up = quotient(tools.get("clingo"), ours)
        costs.append([f"`{case}`", f"{int(ours['answers']):,}", *spent, speed_up])
        # A case's name ends in its size, so that another 0 names the one ten times as large.
        if larger := cases.get(f"{case}0"):
            factors = [
                quotient(larger.get(tool), tools.get(tool), column)
                for tool in ("gqprove", "gqcheck")
                for column in ("seconds", "megabytes")
            ]
            growth.append([f"`{case}` to `{case}0`", *factors])
    parts = [
        table(["case", "answers", "gqprove", "gqcheck", "clingo", "clingo ÷ gqprove"], costs),
        table(["growth", "gqprove, time", "memory", "gqcheck, time", "memory"], growth),
        setups(runs),
    ]
    return {"scaling": "\n\n".join(parts)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--results", type=Path, default=RESULTS, help="default: bench/results")
    parser.add_argument("--docs", type=Path, default=PROJECT / "docs", help="default: docs")
    options = parser.parse_args()
    sections: dict[str, str] = {}
    if (path := options.results / "peers.tsv").exists():
        sections |= peers(path, options.docs / "cactus.svg")
    if (path := options.results / "scaling.tsv").exists():
        sections |= scaling(path)
    if not sections:
        parser.error(f"{options.results} has neither peers.tsv nor scaling.tsv")
    page = options.docs / "benchmarks.md"
    text = page.read_text()
    for name, content in sections.items():
        place = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
        if place is None:
            sys.exit(f"error: {page} has no place marked <!-- {name} -->")
        text = f"{text[: place.start(1)]}\n{content}\n\n{text[place.end(1) :]}"
    page.write_text(text)


if __name__ == "__main__":
    main()
