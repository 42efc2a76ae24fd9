#!/usr/bin/env python3
"""Measures rewritings and saved saturations on the corpus; docs/rewriting.md has the figures.

  generated    facts out, rewrite, facts back: E and cvc5 on TPTP, clingo on Datalog
  ontologies   time and size of each rule set's Datalog rewriting; clingo on those with a query
  saved        a saved saturation against a fresh run, on data that it has never seen

Exits 1 on a wrong answer or a rejected certificate, and where a target is missed.
"""

import argparse
import json
import random
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import PROJECT, absolute, hardware, measure, read_table, version

TPTP_FACT = re.compile(r"fof\(\w+, axiom, (\w+\([a-z]\w*(?:,[a-z]\w*)*\))\)\.")
DLGP_FACT = re.compile(r"(<[^>]*>)\(([a-z]\w*(?:, [a-z]\w*)*)\)\.")
SZS = {
    "Theorem": "yes",
    "ContradictoryAxioms": "yes",
    "Unsatisfiable": "yes",
    "CounterSatisfiable": "no",
    "Satisfiable": "no",
}


@dataclass
class Ran:
    """A finished command. The status is None if it was stopped at the limit."""

    status: int | None
    output: str
    seconds: float


@dataclass
class Bench:
    """The settings of a run, and its scratch folder."""

    corpus: Path
    binaries: Path
    seconds: int
    only: str
    scratch: Path

    def call(self, *command: str | Path) -> Ran:
        output = self.scratch / "output"
        took = measure(command, output, self.seconds, self.scratch)
        return Ran(None if took.timed_out else took.status, output.read_text(), took.seconds)

    def gqprove(self, *arguments: str | Path) -> Ran:
        return self.call(self.binaries / "gqprove", *arguments)

    def file(self, name: str, text: str) -> Path:
        path = self.scratch / name
        path.write_text(text)
        return path

    def cases(self, suite: str) -> list[tuple[str, str, list[Path]]]:
        """Each case's name, expected answer and files."""
        folder = self.corpus / suite
        rows, _ = read_table(folder / "expected.tsv")

        def files(arguments: str) -> list[Path]:
            return [folder / word for word in arguments.split() if not word.startswith("-")]

        return [
            (row["name"], row["expected"], files(row["arguments"]))
            for row in rows
            if self.only in row["name"]
        ]

    def prover(self, *command: str | Path) -> str | None:
        status = re.search(r"SZS status (\w+)", self.call(*command).output)
        return SZS.get(status[1]) if status else None

    def clingo(self, program: str) -> str | None:
        """Whether the one query of the program is a cautious consequence."""
        path = self.file("program.lp", program)
        ran = self.call("clingo", "--enum-mode=cautious", "--quiet=1", path)
        if ran.status not in (20, 30):
            return None
        return "yes" if ran.status == 20 or "_answer(" in ran.output else "no"


def split(text: str, fact: re.Pattern[str]) -> tuple[str, list[re.Match[str]]]:
    """The lines that are not facts, and the facts."""
    lines = [(line, fact.fullmatch(line)) for line in text.splitlines()]
    rest = "".join(f"{line}\n" for line, found in lines if not found)
    return rest, [found for _, found in lines if found]


def judge(tally: Counter[str], name: str, expected: str, found: dict[str, str | None]) -> None:
    for engine, answer in found.items():
        tally[engine] += answer is not None
        if answer is not None and expected not in (answer, "open"):
            tally["wrong"] += 1
            print(f"{name}: {engine} says {answer}, expected {expected}", flush=True)


def generated(bench: Bench) -> bool:
    cases = bench.cases("generated")
    tally: Counter[str] = Counter(wrong=0)
    for name, expected, (path,) in cases:
        rules, facts = split(path.read_text(), TPTP_FACT)
        saved = bench.scratch / "rules.sat"
        saving = bench.gqprove(bench.file("rules.p", rules), "--save-saturation", saved)
        if saving.status != 0:
            print(f"{name}: no rewriting within {bench.seconds} s", flush=True)
            continue
        tally["rewritten"] += 1
        formula, program = (
            bench.gqprove("--saturation", saved, "--rewrite", language).output
            for language in ("tptp", "datalog")
        )
        problem = bench.file("problem.p", "".join(f"{fact[0]}\n" for fact in facts) + formula)
        found = {
            "E": bench.prover("eprover", "--auto", "--silent", problem),
            "cvc5": bench.prover("cvc5", "--lang=tptp", "--finite-model-find", problem),
            "clingo": bench.clingo(program + "".join(f"{fact[1]}.\n" for fact in facts)),
        }
        judge(tally, name, expected, found)
        tally["E or cvc5"] += bool(found["E"] or found["cvc5"])
    print(f"of {len(cases)} cases:", ", ".join(f"{what} {n}" for what, n in tally.items()))
    enough = tally["E or cvc5"] >= 0.7 * len(cases) and tally["clingo"] >= 0.9 * len(cases)
    return enough and not tally["wrong"]


def ontologies(bench: Bench) -> bool:
    cases = bench.cases("ontologies")
    rule_sets = sorted({files[0] for _, _, files in cases})
    print("| rule set | rules | Datalog rules | kB | seconds |\n|---|--:|--:|--:|--:|")
    times = []
    for path in rule_sets:
        ran = bench.gqprove("--rewrite", "datalog", path)
        sizes = "- | - | over the limit"
        if ran.status == 0:
            times.append(ran.seconds)
            sizes = f"{ran.output.count(':-')} | {len(ran.output) // 1000} | {ran.seconds:.2f}"
        print(f"| {path.stem} | {path.read_text().count(':-')} | {sizes} |", flush=True)
    print(f"\nrewritten: {len(times)} of {len(rule_sets)}, in {sum(times):.1f} s together")
    tally: Counter[str] = Counter(wrong=0)
    for name, expected, files in cases:
        ran = bench.gqprove("--rewrite", "datalog", *files)
        if ran.status == 0:
            tally["rewritten"] += 1
            judge(tally, name, expected, {"clingo": bench.clingo(ran.output)})
    print(f"with a query, of {len(cases)}:", ", ".join(f"{what} {n}" for what, n in tally.items()))
    return len(times) >= len(rule_sets) - 3 and not tally["wrong"]


def data_sets(facts: list[tuple[str, list[str]]], seed: str) -> list[str]:
    """The case's own facts in DLGP, and two larger sets with the arguments drawn at random."""
    chance = random.Random(seed)
    constants = sorted({c for _, arguments in facts for c in arguments} | {"new1", "new2"})
    drawn = [
        [(name, chance.choices(constants, k=len(arguments))) for name, arguments in facts * copies]
        for copies in (2, 5)
    ]
    return [
        "".join(f"{name}({', '.join(arguments)}).\n" for name, arguments in chosen)
        for chosen in (facts, *drawn)
    ]


def rules_and_data(bench: Bench, name: str, files: list[Path]) -> tuple[list[Path], Iterator[Path]]:
    """A case's rules and queries with the facts taken out, and data sets for them."""
    if files[-1].is_dir():
        return files[:-1], iter(files[-1:])
    tptp = files[-1].suffix == ".p"
    rest, found = split(files[-1].read_text(), TPTP_FACT if tptp else DLGP_FACT)
    atoms = [fact[1][:-1].split("(") if tptp else fact.groups() for fact in found]
    facts = [(predicate, re.split(", ?", arguments)) for predicate, arguments in atoms]
    rules = [*files[:-1], bench.file(f"rules{files[-1].suffix}", rest)]
    return rules, (bench.file("data.dlgp", text) for text in data_sets(facts, name))


def every_predicate(bench: Bench, rules: Path) -> Iterator[Path]:
    """A fact about constants of its own for each predicate, so that the data prunes no rule."""
    atoms = re.findall(r"(<[^>]*>)\(([^)]*)\)", rules.read_text())
    arities = {name: terms.count(",") + 1 for name, terms in atoms if "#Nothing>" not in name}
    facts = (
        f"{name}({', '.join(f'c{number}_{place}' for place in range(arity))}).\n"
        for number, (name, arity) in enumerate(arities.items())
    )
    yield bench.file("data.dlgp", "".join(facts))


def results(ran: Ran) -> object:
    """The results, with `inconsistent` as Yes: a Yes may come before a contradiction is seen."""
    if ran.status != 0:
        return None
    return json.loads(ran.output.replace('"inconsistent"', '"yes"'))["results"]


def compare(bench: Bench, rules: list[Path], stored: Path, data: Path) -> tuple[Ran, Ran, bool]:
    """A fresh run, one with the saturation, and whether they and the checker agree."""
    certificate = bench.scratch / "out.cert"
    common = (data, "--no-header", "--format=json", "--emit-cert", certificate)
    fresh = bench.gqprove(*rules, *common)
    certificate.unlink(missing_ok=True)
    reused = bench.gqprove("--saturation", stored, *common)
    checked = bench.call(bench.binaries / "gqcheck", "--format=json", certificate)
    return fresh, reused, results(fresh) == results(reused) == results(checked) is not None


def saved(bench: Bench) -> bool:
    stored = bench.scratch / "rules.sat"
    print("| suite | saved | saving, s | data sets | fresh, s | with saturation, s | speed-up |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    faults = 0
    for suite in ("generated", "ontologies", "ontologies, every predicate", "chasebench"):
        cases = bench.cases(suite.split(",")[0])
        saving: list[float] = []
        pairs: list[tuple[float, float]] = []
        for name, _, files in cases:
            rules, data = rules_and_data(bench, name, files)
            ran = bench.gqprove(*rules, "--save-saturation", stored)
            if ran.status != 0:
                print(f"{name}: not saved", file=sys.stderr)
                continue
            saving.append(ran.seconds)
            for facts in every_predicate(bench, rules[0]) if "," in suite else data:
                fresh, reused, agree = compare(bench, rules, stored, facts)
                pairs.append((fresh.seconds, reused.seconds))
                if not agree:
                    faults += 1
                    print(f"{name}: {fresh!s:.200} {reused!s:.200}", file=sys.stderr)
        first, second = (sum(pair[side] for pair in pairs) for side in (0, 1))
        print(
            f"| {suite} | {len(saving)} of {len(cases)} | {sum(saving):.1f} | {len(pairs)} "
            f"| {first:.2f} | {second:.2f} | {first / second if pairs else 0:.2f} |",
            flush=True,
        )
    print(f"\ndisagreements, unfinished runs and rejected certificates: {faults}")
    return not faults


def main() -> None:
    experiments = {"generated": generated, "ontologies": ontologies, "saved": saved}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("experiment", choices=experiments)
    parser.add_argument("corpus", type=absolute, help="the folder that holds the suites")
    parser.add_argument(
        "--bin", type=absolute, default=PROJECT / "target/release", help="where the commands are"
    )
    parser.add_argument("--seconds", type=int, default=10, help="the limit for each command")
    parser.add_argument("--only", default="", help="run the cases whose name contains this")
    options = parser.parse_args()
    tools = (options.bin / "gqprove", "eprover", "cvc5", "clingo")
    print(f"{hardware()}: {', '.join(map(version, tools))}\n")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.corpus, options.bin, options.seconds, options.only, Path(scratch))
        sys.exit(0 if experiments[options.experiment](bench) else 1)


if __name__ == "__main__":
    main()
