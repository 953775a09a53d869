"""Terms and formulas as SMT-LIB text, which z3 and cvc5 both read."""

from collections.abc import Iterable, Sequence

from dyncover_spec.common.exact import Number
from dyncover_spec.logic.terms import Branch, Formula, Term


def numeral(number: Number) -> str:
    size = f"{abs(number.numerator)}.0"
    size = size if number.denominator == 1 else f"(/ {size} {number.denominator}.0)"
    return size if number >= 0 else f"(- {size})"


class Translator:
    """Gives each comparison and each branch a name, so that shared parts are written once."""

    arithmetic = "N"  # nonlinear, in the name of the logic

    def __init__(self, unknowns: Sequence[Term]) -> None:
        self._unknowns = unknowns
        self._names: dict[int, str] = {}
        self._definitions: list[str] = []

    def __call__(self, formula: Formula | Term) -> str:
        if isinstance(formula, bool):
            return str(formula).lower()
        if id(formula) not in self._names:
            if isinstance(formula, Branch):
                body = (
                    f"(ite {self(formula.test)} {self(formula.if_true)} {self(formula.if_false)})"
                )
            else:
                body = self.comparison(formula)
            name = self._names[id(formula)] = f"p.{len(self._names)}"
            self._definitions.append(f"(define-fun {name} () Bool {body})\n")
        return self._names[id(formula)]

    def comparison(self, test: Term) -> str:
        return self._arithmetic(test)

    def _arithmetic(self, term: Term | Number) -> str:
        if not isinstance(term, Term):
            return numeral(term)
        if term.operator in ("real", "int"):
            return f"|{term.arguments[0]}|"
        return f"({term.operator} {' '.join(map(self._arithmetic, term.arguments))})"

    def declarations(self, text: str) -> str:
        lines = []
        for unknown in self._unknowns:
            name = unknown.arguments[0]
            if unknown.operator == "int":
                lines.append(f"(declare-const |{name}.whole| Int)\n")
                lines.append(f"(define-fun |{name}| () Real (to_real |{name}.whole|))\n")
            else:
                lines.append(f"(declare-const |{name}| Real)\n")
        return "".join(lines)

    def script(self, assertions: Iterable[str]) -> str:
        body = "".join(self._definitions) + "".join(f"(assert {x})\n" for x in assertions)
        has_integers = any(unknown.operator == "int" for unknown in self._unknowns)
        logic = f"QF_{self.arithmetic}{'I' * has_integers}RA"
        return f"(set-logic {logic})\n{self.declarations(body)}{body}(check-sat)\n"
