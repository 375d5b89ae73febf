"""The words and signs that the notation knows."""

import unicodedata

from verify.kernel.language.functions import ARITY
from verify.kernel.language.meaning import BINDING_CALLS

CONSTANTS = frozenset({"e", "pi", "inf"})
INFINITIES = ("oo", "infty", "infinity", "Infinity")

# The kernel's functions. A binder is called as binder(formula, variable, from, to).
BINDERS = frozenset(BINDING_CALLS)
TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "sinh", "cosh", "tanh"})
LOGARITHMS = frozenset({"log", "log2", "log10"})
JUMPING = frozenset({"floor", "ceil", "piecewise"})
KERNEL_FUNCTIONS = frozenset({*ARITY, *BINDERS, "piecewise"})

QUOTIENTS = {"cot": ("cos", "sin"), "sec": ("", "cos"), "csc": ("", "sin")}
QUOTIENTS |= {"coth": ("cosh", "sinh"), "sech": ("", "cosh"), "csch": ("", "sinh")}
FUNCTIONS = {name: name for name in (*KERNEL_FUNCTIONS, *QUOTIENTS, "lg", "sup")}
FUNCTIONS |= {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan", "Gamma": "gamma", "Γ": "gamma"}
INVERSE_HYPERBOLIC = ("asinh", "acosh", "atanh")
FUNCTIONS |= {prefix + name[1:]: name for name in INVERSE_HYPERBOLIC for prefix in ("a", "ar", "arc")}
FUNCTIONS |= {"binom": "binomial", "ceiling": "ceil", "LambertW": "lambertw"}

# What these words mean when a subscript follows.
OPERATORS = {"sum": "sum", "prod": "product", "product": "product", "int": "integral", "integral": "integral"}
OPERATORS |= {"min": "minimum", "inf": "minimum", "max": "maximum", "sup": "maximum", "Σ": "sum", "Π": "product"}

# Never taken for a product of letters, even where each letter is a variable.
FOREIGN_FUNCTIONS = frozenset(
    {"acot", "asec", "acsc", "atan2", "sinc", "cosec", "expm1", "log1p", "erfi", "pow"}
    | {"sgn", "sign", "round", "frac", "mod", "gcd", "lcm", "det", "arg", "lim", "Re", "Im", "Ei", "Li", "Si", "Ci"}
    | {"Pr", "Var", "tg", "ctg"}
)

KEYWORDS = {word: word for word in ("in", "and", "for", "if", "otherwise", "integers")}
KEYWORDS |= {"when": "if", "whenever": "for", "For": "for", "else": "otherwise", "integer": "integers", "forall": "for"}
KEYWORDS |= dict.fromkeys(("all", "every", "any", "each", "where", "number", "numbers"), "for")
KEYWORDS |= {"real": "reals", "reals": "reals", "positive": "positive", "nonnegative": "nonnegative"}

# Between the arguments of a user's function, as in f(x; a) and D(p‖q).
SEPARATORS = (",", ";", "‖")
# What a mark adds to a letter's name.
ACCENTS = {"hat": "hat", "widehat": "hat", "bar": "bar", "overline": "bar", "tilde": "tilde", "widetilde": "tilde"}

GREEK = {
    letter: name.capitalize() if letter.isupper() else name
    for letter in "αβγδζηθικλμνξπρστυχψωΓΔΘΛΞΠΣΥΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")]
}
GREEK |= {"ϵ": "epsilon", "ε": "varepsilon", "ϕ": "phi", "φ": "varphi", "ϑ": "vartheta", "ϱ": "varrho"}
GREEK |= {"ϖ": "varpi", "ς": "varsigma", "µ": "mu", "ℓ": "ell"}
LETTER_NAMES = frozenset(GREEK.values())

RELATIONS = ("<", "<=", ">", ">=", "==")
_SIGNS = {
    "+": "+",
    "-": "- − –",
    "*": r"* × · ⋅ ∗ \cdot \times \ast",
    "/": r"/ ÷ ∕ \div",
    "^": "^ **",
    "_": "_",
    "!": "!",
    ",": ",",
    ";": ";",
    "‖": r"‖ \| \Vert \parallel",
    "%": r"\%",
    ":": r": \colon",
    "<": r"< \lt",
    ">": r"> \gt",
    "<=": r"<= ≤ ⩽ ≦ \le \leq \leqslant \leqq",
    ">=": r">= ≥ ⩾ ≧ \ge \geq \geqslant \geqq",
    "==": "= ==",
    ":=": r":= ≔ \coloneqq \triangleq \equiv",
    "in": r"∈ \in",
    "for": r"∀ \forall",
    "and": r"\land",
    "...": r"... .. … ⋯ \dots \ldots \cdots \dotsc",
}
_TOKENS = {
    ("open", "("): "(",
    ("close", ")"): ")",
    ("open", "["): r"[ \lbrack",
    ("close", "]"): r"] \rbrack",
    ("open", "{"): r"\{ \lbrace",
    ("close", "}"): r"\} \rbrace",
    ("open", "⌊"): r"⌊ \lfloor",
    ("close", "⌋"): r"⌋ \rfloor",
    ("open", "⌈"): r"⌈ \lceil",
    ("close", "⌉"): r"⌉ \rceil",
    ("open", "|"): r"\lvert",
    ("close", "|"): r"\rvert",
    ("bar", "|"): r"| \vert",
    ("begin", "{"): "{",
    ("end", "}"): "}",
    ("stack", "/"): r"\frac \dfrac \tfrac \cfrac \nicefrac \sfrac",
    ("stack", "binomial"): r"\binom \dbinom \tbinom",
    ("infix", "/"): r"\over",
    ("infix", "binomial"): r"\choose",
    ("sqrt", "sqrt"): r"\sqrt",
    ("function", "sqrt"): "√",
    ("function", "cbrt"): "∛",
    ("operator", "sum"): r"∑ \sum",
    ("operator", "product"): r"∏ \prod",
    ("operator", "integral"): r"∫ \int",
    ("operator", "minimum"): r"\inf",
    ("symbol", "inf"): r"∞ \infty",
    ("symbol", "eps"): r"\eps",
    ("letter", "d"): r"\dd \diff",
    ("letter", "e"): r"\e",
    ("set", "R"): r"ℝ \R \RR",
    ("set", "Z"): r"ℤ \Z \ZZ",
    ("set", "N"): r"ℕ \N \NN",
}
_TOKENS |= {("sign", sign): spellings for sign, spellings in _SIGNS.items()}

# The kind and the text of the token that each sign or command stands for.
TOKENS = {f"\\{name}": ("function", meaning) for name, meaning in FUNCTIONS.items()}
TOKENS |= {f"\\{name}": ("symbol", name) for name in LETTER_NAMES}
TOKENS |= {spelling: token for token, spellings in _TOKENS.items() for spelling in spellings.split()}

_REMEDIES = {
    r"\approx \sim \simeq \lesssim \gtrsim \ll \gg ≈": "state a bound, such as |a - b| <= 0.001",
    r"\ne \neq ≠": "state it with < or >",
    "!=": "state it with < or > or, after a factorial, put a space before the =",
    r"\implies \Rightarrow \iff \Leftrightarrow ⇒": "give the premise as a range or an assumption",
    r"\circ °": "write an angle in radians, and a composition out",
    r"\mod \bmod \pmod": "write a - b*floor(a/b)",
    r"\pm \mp ±": "state each sign as a claim of its own",
    r"\lim \limsup \liminf \to": "state a bound that holds on a range",
    r"' \prime \partial": "write a derivative out; only a single letter takes a prime",
    r"\iint \iiint": r"give each variable its own \int with limits",
    r"\hat \bar \tilde \overline": "only a single letter takes an accent",
    "%": r"write a share as 5\% or 0.05, and leave comments out",
}
REMEDIES = {spelling: remedy for spellings, remedy in _REMEDIES.items() for spelling in spellings.split()}

# Names that papers use without defining them.
USUAL_MEANINGS = {
    "Phi": "for the normal law, define Phi(x) = erfc(-x/sqrt(2))/2",
    "W": "Lambert's function is lambertw",
    "gamma": "for Euler's constant, define gamma = -polygamma(0, 1)",
    "H_n": r"for the harmonic numbers, define H_n = \sum_{k=1}^n 1/k",
}
