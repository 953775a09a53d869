"""How a command's outcome reaches the terminal, a JSON reader and a CI server."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, NoReturn
from xml.etree import ElementTree

from dyncover.streams.files import write_text
from dyncover_cli.terminal.exits import Concluded
from dyncover_cli.terminal.text import brief, printable, say, write_out
from dyncover_proofs.campaigns.verdict import NOT_FOUND, Verdict
from dyncover_spec.catalogue import PARTS, with_parts
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import Violation
from dyncover_spec.monitor.judge import Coverage

EXIT_CODES = {Verdict.HOLDS: 0, Verdict.VIOLATED: 1, Verdict.INCONCLUSIVE: 3}


class Case(NamedTuple):
    name: str
    verdict: Verdict
    message: str = ""


@dataclass
class Outcome:
    """Built up by a command, then printed in one form or the other."""

    command: str
    data: dict[str, Any] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # for the verdict line

    def add(self, label: str, text: str, **data: Any) -> None:
        self.lines.append(f"{label:<12} {text}")
        self.data |= data

    def add_parameters(self, parameters: Parameters[Any]) -> None:
        self.add(
            "parameters",
            str(parameters),
            algorithm=parameters.algorithm,
            reading=parameters.reading.value,
            parameters=parameters.values,
        )
        self.add_waived(parameters.waived)

    def add_waived(self, keys: Sequence[str]) -> None:
        if keys:
            self.data["waived"] = list(keys)
            self.remarks.append(f"waived: {', '.join(keys)}")

    def add_trace(self, lines: Sequence[str]) -> None:
        self.data["trace"] = lines
        for start in range(0, len(lines), 10) if len(lines) <= 60 else ():
            self.add("", ", ".join(lines[start : start + 10]))

    def add_checks(
        self, coverage: Coverage, violations: Sequence[Violation], most_unreached: int = 6
    ) -> None:
        premises, reached = coverage.premises, coverage.reached
        self.data["coverage"] = {
            name: dict(getattr(coverage, name))
            for name in ("premises", "reached", "outside_parameters")
        }
        self.data["violations"] = [_violation_json(violation) for violation in violations]
        if premises:
            clauses = f"{len(+premises)} of {len(premises)} clauses fired"
            self.add("coverage", f"{clauses}, {len(+reached)} of {len(reached)} branches reached")
        if missed := [name.partition(".")[2] for name, count in reached.items() if not count]:
            shown, rest = missed[:most_unreached], missed[most_unreached:]
            self.add("unreached", ", ".join(shown) + f" and {len(rest)} more" * bool(rest))
        if skipped := _statements(
            x for x in coverage.outside_parameters if x not in coverage.unclaimed
        ):
            self.add(
                "unchecked", f"clauses of {', '.join(skipped)}: not claimed for these constants"
            )
        for violation in violations:
            self.add("violation", f"{violation.key} at {violation.place}")
            self.add("", violation.says)
            self.lines += _wrapped(
                f"{name} = {brief(value)}" for name, value in violation.values.items()
            )
            for label in ("expected", "came", "hint"):
                if text := getattr(violation, label):
                    self.add(label, text)
        self._add_cases(coverage, violations)

    def _add_cases(self, coverage: Coverage, violations: Sequence[Violation]) -> None:
        fired = _statements(+coverage.premises)
        keys = [*coverage.premises, *coverage.outside_parameters, *(x.key for x in violations)]
        judged = _statements(keys)
        wholes = [name for name, parts in PARTS.items() if parts[0] in judged]
        for name in dict.fromkeys([*judged, *wholes]):
            parts = [x for x in with_parts(name) if x in judged]
            if messages := [printable(x.message) for x in violations if x.statement in parts]:
                self.cases.append(Case(name, Verdict.VIOLATED, "\n".join(messages)))
            elif all(x in fired for x in parts):
                self.cases.append(Case(name, Verdict.HOLDS))
            else:
                self.cases.append(Case(name, Verdict.INCONCLUSIVE, "never checked in this run"))

    def finish(
        self, verdict: Verdict, reason: str, as_json: bool, junit: Path | None = None
    ) -> NoReturn:
        if junit:
            write_text(junit, self._junit(verdict, reason))
        if as_json:
            head = {"schema": 1, "verdict": verdict.value, **({"reason": reason} if reason else {})}
            write_out([json.dumps(head | self.data, indent=2), "\n"])
        else:
            is_miss = verdict is Verdict.HOLDS and reason.startswith(NOT_FOUND)
            head_line = reason if is_miss else f"{verdict}: {reason}" if reason else verdict
            self.add("verdict", "; ".join([head_line, *self.remarks]))
            say(*self.lines)
        raise Concluded(EXIT_CODES[verdict])

    def _cases_beside_waivers(self) -> Iterable[Case]:
        """A statement does not pass while any part of it is waived."""
        waived, known = _statements(self.data.get("waived", ())), [x.name for x in self.cases]
        for case in [*self.cases, *(Case(x, Verdict.HOLDS) for x in waived if x not in known)]:
            is_waived = not set(with_parts(case.name)).isdisjoint(waived)
            skipped = Case(case.name, Verdict.INCONCLUSIVE, "waived")
            yield skipped if is_waived and case.verdict is Verdict.HOLDS else case

    def _junit(self, verdict: Verdict, reason: str) -> str:
        """A statement that was not exercised is skipped. A run that settled nothing is an error."""
        tags = {Verdict.VIOLATED: "failure", Verdict.INCONCLUSIVE: "skipped"}
        cases = [(case, tags.get(case.verdict)) for case in self._cases_beside_waivers()]
        overall = "error" if verdict is Verdict.INCONCLUSIVE else tags.get(verdict)
        cases.append((Case(self.command, verdict, printable(reason or verdict)), overall))
        used = [tag for _, tag in cases]
        counts = {"tests": len(cases), "skipped": used.count("skipped")}
        counts |= {"failures": used.count("failure"), "errors": used.count("error")}
        name, root = f"dyncover.{self.command}", ElementTree.Element("testsuites")
        suite = ElementTree.SubElement(
            root, "testsuite", {x: str(n) for x, n in counts.items()}, name=name
        )
        for case, tag in cases:
            title = printable(case.name)
            element = ElementTree.SubElement(suite, "testcase", classname=name, name=title)
            if tag:
                lines = map(printable, case.message.split("\n"))
                ElementTree.SubElement(element, tag, message="\n".join(lines))
        ElementTree.indent(root)
        return (
            '<?xml version="1.0" encoding="utf-8"?>\n'
            + ElementTree.tostring(root, "unicode")
            + "\n"
        )


def _statements(keys: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(key.partition("/")[0] for key in keys))


def _wrapped(items: Iterable[str]) -> list[str]:
    lines: list[str] = []
    for item in items:
        if lines and len(lines[-1]) + len(item) < 98:
            lines[-1] += f", {item}"
        else:
            lines.append(" " * 13 + item)
    return lines


def _violation_json(violation: Violation) -> dict[str, Any]:
    node = violation.node
    return {
        "statement": violation.statement,
        "clause": violation.clause,
        "update": violation.update,
        "step": violation.step,
        "line": violation.line,
        "node": node if node is None or isinstance(node, int | str) else repr(node),
        "values": dict(violation.values),
        "expected": violation.expected,
        "came": violation.came,
        "hint": violation.hint,
        "message": violation.message,
    }
