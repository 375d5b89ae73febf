"""The meaning of a row: sums, products with or without a sign, powers, names and brackets."""

import re

from verify.kernel.language.syntax import Tree
from verify.notation import trees
from verify.notation.binders import read_operator
from verify.notation.cases import read_cases, read_indicator
from verify.notation.functions import read_function, read_own_function
from verify.notation.reach import depends
from verify.notation.row import Factor, Row, product, run_at, spelled
from verify.notation.source import MAX_FACTORS, Gap, Item
from verify.notation.vocabulary import CONSTANTS, INFINITIES, LETTER_NAMES

_ONE_DIGIT = "TeX takes only one digit unless in braces"
_NO_FORMULA = {"...": r"dots cannot be read: write a \sum or a \prod", "‖": "a norm cannot be read: write it out"}
_FENCES = {"||": "abs", "⌊⌋": "floor", "⌈⌉": "ceil"}


class Reader(Row):
    def terms(self) -> list[Tree]:
        terms: list[Tree] = []
        while (sign := self.take("+", "-")) or not terms:
            if terms and sign == "-" and self.peek(-1).gap is Gap.BREAK:
                self.fail("after a break, this may start another statement: give one at a time", self.peek(-1))
            if sign != "-" and self.word()[:2] in (("operator", "minimum"), ("operator", "maximum")):
                with self.source.deeper(self.peek()):
                    terms += read_operator(self, leading=True)
            else:
                start, reused = self.peek(), sorted(self.reused)
                term = product(self.factors())
                if depends(term, reused):
                    self.fail("this may stand under the operator before it or not: use brackets", start)
                terms.append(trees.negative(term) if sign == "-" else term)
        return terms

    def factors(self) -> list[Factor]:
        factors: list[Factor] = []
        while not factors or self.at_factor() or self.peek().is_sign("*", "/"):
            sign = self.take("*", "/") if factors else ""
            start = self.peek()
            if factors and not sign:
                self._require_beside(factors)
            if factors and not sign and self._is_mixed_number(factors[-1]):
                factors[-1] = factors[-1]._replace(tree=trees.total([factors[-1].tree, self.factor()]))
            else:
                factors.append(Factor(sign, self._denominator() if sign == "/" else self.factor(), start))
            if len(factors) > MAX_FACTORS:
                self.fail(f"more than the limit of {MAX_FACTORS} factors", start)
        return factors

    def _require_beside(self, factors: list[Factor]) -> None:
        last = factors[-1]
        if self.peek().gap >= Gap.CONTINUED:
            self.fail("after a break, this may start another statement: give one at a time, or write * for a product")
        if self.peek().kind == "digit" and last.tree.op == "number" and last.start.kind == "digit":
            self.fail("two numbers stand side by side: write * for a product")
        follows_number = len(factors) > 1 and factors[-2].start.kind == "digit" and not last.sign
        if follows_number and last.tree == trees.name("x") and last.start.gap and self.peek().kind == "digit":
            self.fail("this x may be the variable or a times sign: write * for each product", last.start)

    def _is_mixed_number(self, last: Factor) -> bool:
        item = self.peek()
        is_fraction = item[:2] == ("stack", "/") and all(spelled(row).isdigit() for row in item.rows)
        return is_fraction and trees.is_numeral(last.tree) and self.source.either(item, "it may be a mixed number")

    def _denominator(self) -> Tree:
        slash, tree = self.peek(-1), self.factor(enclosed=True)
        if self.at_factor() and self.source.either(slash, "it is not clear where the denominator ends"):
            for _ in range(MAX_FACTORS):
                tree = trees.times(tree, self.factor()) if self.at_factor() else tree
        return tree

    def factor(self, *, enclosed: bool = False) -> Tree:
        with self.source.deeper(self.peek()):
            if sign := self.take("+", "-"):
                tree = self.factor(enclosed=enclosed)
                return trees.negative(tree) if sign == "-" else tree
            if self.word().kind == "operator":
                return read_operator(self, enclosed=enclosed)[0]
            return self._decorated(self._atom())

    def _decorated(self, tree: Tree) -> Tree:
        """With the powers, factorial signs and positive-part signs that follow."""
        seen: list[str] = []
        while self.peek().is_sign("^", "!") or self._at_positive_part():
            if self.peek().text in seen:
                twice = "a double factorial is not known" if self.peek().text == "!" else "a double superscript"
                self.fail(f"{twice}: use brackets")
            seen.append(self.peek().text)
            if self._at_positive_part():
                self.index += 2
                tree = trees.call("max", tree, trees.number(0))
            elif self.take("!"):
                tree = trees.call("factorial", tree)
            else:
                self.pop()
                tree = trees.power(tree, self._exponent(tree))
        return tree

    def _at_positive_part(self) -> bool:
        if not self.peek().is_sign("^", "_") or spelled([self.peek(1)]) != "+":
            return False
        is_sign_of_number = self.peek().text == "^" and self.peek(1).kind == "sign" and self.peek(2).kind == "digit"
        return not is_sign_of_number and (self.source.has_braces or self.peek(2).kind in ("sign", "nothing"))

    def _exponent(self, base: Tree) -> Tree:
        start, sign = self.peek(), self.take("+", "-")
        is_bracketed = start.kind == "group" and [item.text for item in start.rows[0]] == ["()"]
        if is_bracketed and ((order := spelled(start.rows[0][0].rows[0])).isdigit() or self.names.find(order)):
            self.fail("this may mark an order or a derivative: for a power, drop the round brackets", start)
        first, tree = self.peek(), self.script()
        if first.kind != "group" and self.take("^"):
            with self.source.deeper(first):
                tree = trees.power(tree, self._exponent(tree))
        doubt = "it is not clear where the exponent ends"
        if first.kind in ("group", "fence"):
            pass
        elif self.peek().is_sign("!") and self.source.either(start, doubt):
            self.pop()
            tree = trees.call("factorial", tree)
        elif self._may_be_divided(tree, signed=sign == "-") and self.source.either(start, doubt):
            self.pop()
            tree = trees.over(tree, self.factor())
        elif self._may_join_exponent(base, tree, signed=bool(sign)) and self.source.either(start, doubt):
            tree = trees.times(tree, self.factor())
        return trees.negative(tree) if sign == "-" else tree

    def _may_be_divided(self, exponent: Tree, *, signed: bool) -> bool:
        """By hand, x^1/2 and e^-x/2 may have a fraction for their exponent. Not so x^2/2."""
        return self.peek().is_sign("/") and (not self.peek().gap if signed else exponent == trees.ONE)

    def _may_join_exponent(self, base: Tree, exponent: Tree, *, signed: bool) -> bool:
        """By hand, e^2x may mean e^(2x). Not so x^2y and x^n(1 - x), and in TeX an exponent is one token."""
        if not self.at_factor() or self.peek().gap:
            return False
        if signed:
            return True
        is_monomial = base.op == "name" and base.text != "e" and trees.is_numeral(exponent)
        counts = self.peek().text in self.names.whole or self.peek().text in ("k", "m", "n")
        return not (self.source.has_braces or self.peek().kind == "fence" or (is_monomial and not counts))

    def script(self) -> Tree:
        start = self.peek()
        if start.is_sign("-", "+") and self.peek(1).kind != "sign":
            return trees.negative(self.script()) if self.pop().text == "-" else self.script()
        if start.kind == "digit":
            rest = run_at(self.items, self.index, r"[\d.]")[1:]
            # TeX takes one digit, but no one means x^10 or x^0.5 so.
            is_doubtful = self.source.is_latex and not re.fullmatch(r"0*|\.\d*", rest)
            if not rest or (is_doubtful and self.source.either(start, _ONE_DIGIT)):
                return trees.number(self.pop().text) if start.text != "." else self.numeral()
            return self.numeral()
        if start.kind == "letter" and not self.join_known_word():
            self.items[self.index] = start._replace(kind="word")
        if self.word().kind in ("word", "symbol") and self.names.find(self.peek().text) not in self.names.functions:
            return self._value(self.peek().text, self.pop())
        with self.source.deeper(start):
            return self._atom()

    def _atom(self) -> Tree:
        item = self.word()
        if item.kind == "digit":
            return self.numeral()
        if item.kind in ("sign", "nothing", "set", "operator"):
            self.fail(_NO_FORMULA.get(item.text, "expected a formula"))
        self.pop()
        match item.kind:
            case "indicator":
                return read_indicator(self, item)
            case "function":
                return read_function(self, item)
            case "group":
                return self.read(item.rows[0], item)
            case "fence":
                return self._fenced(item)
            case "stack":
                return self._stacked(item)
            case "radical":
                return self._radical(item)
            case "cases":
                return read_cases(self, item)
        return self._named(item)

    def _fenced(self, fence: Item) -> Tree:
        if fence.text not in ("()", "[]", "{}", *_FENCES):
            self.fail(f"{fence.text[0]} is closed by {fence.text[1]}", fence)
        inside = self.read(fence.rows[0], fence)
        if fence.text in _FENCES:
            return self.kernel_call(_FENCES[fence.text], fence, inside)
        # Brackets that group nothing may mean something.
        is_needless = inside.op == "name" or (inside.op == "/" and all(not part.args for part in inside.args))
        if fence.text != "()" and is_needless and not self.peek().is_sign("^", "_"):
            part = "whole" if fence.text == "[]" else "fractional"
            if self.source.either(fence, f"these brackets may mean the {part} part"):
                floor = trees.call("floor", inside)
                return floor if part == "whole" else trees.total([inside, trees.negative(floor)])
        return inside

    def _stacked(self, stack: Item) -> Tree:
        starts_with_d = all(run_at(row, 0)[:1] == "d" and run_at(row, 0) not in LETTER_NAMES for row in stack.rows)
        if starts_with_d and re.fullmatch(r"d(\^\d)?\w*/d[^\W\d_][^-+*/]*", "/".join(map(spelled, stack.rows))):
            self.fail("a derivative cannot be read: write it out", stack)
        top, bottom = (self.read(row, stack) for row in stack.rows)
        return trees.over(top, bottom) if stack.text == "/" else self.kernel_call(stack.text, stack, top, bottom)

    def _radical(self, radical: Item) -> Tree:
        (argument,), *index = radical.rows
        items = [argument]
        runs_on = argument.kind == self.peek().kind == "digit" and not self.peek().gap
        if runs_on and self.source.either(radical, _ONE_DIGIT):
            while self.peek().kind == "digit":
                items.append(self.pop())
        inside, degree = self.read(items, radical), self.read(index[0], radical) if index else trees.number(2)
        if degree in (trees.number(2), trees.number(3)):
            return self.kernel_call("sqrt" if degree.text == "2" else "cbrt", radical, inside)
        return trees.power(inside, trees.over(trees.ONE, degree))

    def _named(self, item: Item) -> Tree:
        spelling = item.text
        is_power_first = self.peek().is_sign("^") and self.peek(2).is_sign("_")  # x^2_1
        if is_power_first and self.names.find(f"{spelling}_{spelled([self.peek(3)])}"):
            at = self.index
            self.items[at : at + 4] = self.items[at + 2 : at + 4] + self.items[at : at + 2]
        if self.peek().is_sign("_") and not self._at_positive_part():
            spelling = self._with_subscript(spelling)
        name = self.names.find(spelling)
        if name and name in self.names.functions:
            return read_own_function(self, item._replace(text=name))
        tree, fence = self._value(spelling, item), self.peek()
        if fence.kind == "fence" and fence.text == "()" and not fence.gap and not self.peek(1).is_sign("!"):
            inside = spelled(fence.rows[0])
            if inside.isdigit() or self.names.knows(inside) or "," in inside:
                self.fail(f"{tree.text} is not a function: write * for a product", item)
        return tree

    def _with_subscript(self, stem: str) -> str:
        """Take the subscript into the name, unless it is the argument of a sequence such as H_n."""
        run = run_at(self.items, self.index + 1, "[A-Za-z0-9]")
        digits = run_at(self.items, self.index + 1, "[0-9]")
        length = len(run) if run and self.names.find(f"{stem}_{run}") else len(digits) or 1
        subscript = spelled(self.items[self.index + 1 : self.index + 1 + length])
        if not self.names.find(f"{stem}_{subscript}") and self.names.find(stem) in self.names.functions:
            return stem
        self.index += 1 + length
        return f"{stem}_{subscript}"

    def _value(self, spelling: str, at: Item) -> Tree:
        if spelling in INFINITIES and spelling not in self.names:
            return trees.INFINITY
        name = self.names.find(spelling) or (spelling if spelling in CONSTANTS else self.unknown(spelling, at))
        stem, _, subscript = name.partition("_")
        if name not in self.names.bound and (index := self.names.find(subscript)) in self.names.bound:
            self.fail(f"{name} is one name, and does not change with {index}: define {stem}({index})", at)
        return trees.name(name)
