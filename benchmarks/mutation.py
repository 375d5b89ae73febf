"""Mutation-test the kernel: python benchmarks/mutation.py [MODULE...], such as arithmetic/interval.py.

Each mutant changes one operator, constant or name in a function, or drops one statement. It faces the kernel's tests
that cover its line, its own module's first and then the quickest, for a few seconds. The survivors are printed, for a
reader to judge; a slower test may still catch one. The time limit is why this is not mutmut: a line of the kernel is
run by hundreds of tests.
"""

import ast
import copy
import gc
import os
import resource
import sys
import time
from collections import Counter
from pathlib import Path
from types import CodeType, FunctionType

import coverage
import pytest
from _pytest.runner import runtestprotocol

ROOT = Path(__file__).resolve().parent.parent
KERNEL = ROOT / "verify" / "kernel"
SECONDS_OF_TESTS = 3
# The test files that a module's mutants face first, where they are not named after it.
TESTED_IN = {
    **dict.fromkeys(("goal", "boxes", "rewriting", "rules"), ("replay",)),
    **dict.fromkeys(("box", "domain", "derivatives", "models", "integrals", "quotients"), ("region",)),
    **dict.fromkeys(("cells", "primitives", "jumps", "infima", "roots", "slopes"), ("rules",)),
    "statement": ("replay", "syntax"),
    "meaning": ("syntax",),
    "numbers": ("syntax",),
    "ratios": ("interval",),
    "libraries": ("elementary",),
    "gamma": ("special",),
}
SURVIVED, UNUSABLE = 0, 3


def both_ways(*pairs):
    return dict(pairs) | {b: a for a, b in pairs}


OPERATORS = both_ways(
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.LShift, ast.RShift),
    (ast.And, ast.Or),
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
)
NAMES = both_ways(("low", "high"), ("min", "max"), ("floor", "ceil"), ("any", "all"), ("round_down", "round_up"))


def variations(node):
    """What one node may become."""

    def changed(**fields):
        twin = copy.copy(node)
        vars(twin).update(fields)
        return twin

    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield changed(op=OPERATORS[type(op)]())
        case ast.Compare(ops=ops):
            yield from (changed(ops=[*ops[:i], OPERATORS[type(op)](), *ops[i + 1 :]]) for i, op in enumerate(ops))
        case ast.UnaryOp(operand=inner) | ast.Call(func=ast.Name(id="abs"), args=[inner]):
            yield inner
        case ast.Constant(value=bool(value)):
            yield changed(value=not value)
        case ast.Constant(value=int(value)):
            yield changed(value=value - 1 if value else 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            yield changed(id=NAMES[name])
        case ast.Attribute(attr=name) if name in NAMES:
            yield changed(attr=NAMES[name])
        case ast.Raise() | ast.Expr(value=ast.Call()):
            yield ast.copy_location(ast.Pass(), node)


def mutants(node, inside=False):
    """Change the tree in place, one node at a time, and yield the node and its stand-in while the change lasts."""
    for field, value in ast.iter_fields(node):
        children = value if isinstance(value, list) else [value]
        for index, child in enumerate(children):
            if not isinstance(child, ast.AST) or field in ("annotation", "returns", "exc", "defaults", "pattern"):
                continue
            within = inside or (isinstance(node, ast.FunctionDef) and field == "body")
            for stand_in in variations(child) if within else ():
                setattr(node, field, [*value[:index], stand_in, *value[index + 1 :]] if value is children else stand_in)
                yield child, stand_in
                setattr(node, field, value)
            yield from mutants(child, within)


def code_objects(code):
    yield (code.co_qualname, code.co_firstlineno), code
    for constant in code.co_consts:
        yield from code_objects(constant) if isinstance(constant, CodeType) else ()


def passes(test, usual_seconds=None):
    if usual_seconds is not None:  # far past its usual time, the test is taken to hang
        limit = int(time.process_time() + 2 * usual_seconds) + 5
        resource.setrlimit(resource.RLIMIT_CPU, (limit, resource.RLIM_INFINITY))
    for name, module in list(sys.modules.items()):
        for value in vars(module).values() if name.startswith("verify.kernel") else ():
            getattr(value, "cache_clear", int)()
    return not any(report.failed for report in runtestprotocol(test, log=False))


def fate(code, functions, tests):
    """Swap the code in, in a child process, and run the tests. A mutant that hangs or swells is killed by a limit."""
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    status = UNUSABLE
    try:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
        codes = dict(code_objects(code))
        for function in functions:
            function.__code__ = codes[function.__code__.co_qualname, function.__code__.co_firstlineno]
        status = 1
        status = SURVIVED if all(passes(*test) for test in tests if time.process_time() < SECONDS_OF_TESTS) else 1
    finally:
        os._exit(status)


class Mutation:
    def __init__(self, paths):
        self.paths, self.tally = paths, Counter()

    def pytest_runtestloop(self, session):
        tests, seconds = {test.nodeid: test for test in session.items}, {}
        tracer = coverage.Coverage(data_file=None, include=[str(path) for path in self.paths])
        with tracer.collect():
            for name, test in tests.items():
                tracer.switch_context(name)
                started = time.process_time()
                if passes(test):
                    seconds[name] = time.process_time() - started
                else:
                    print(f"left out, since it fails already: {name}", file=sys.__stdout__)
        self.functions = [value for value in gc.get_objects() if type(value) is FunctionType]
        gc.freeze()
        for path in self.paths:
            self.mutate(path, tracer.get_data().contexts_by_lineno(str(path)), tests, seconds)
        return True

    def mutate(self, path, covering, tests, seconds):
        tree, lines = ast.parse(text := path.read_text(encoding="utf-8")), text.splitlines()
        functions = [f for f in self.functions if f.__code__.co_filename == str(path)]
        own_files = [f"test_{stem}.py" for stem in TESTED_IN.get(path.stem, [path.stem])]
        for node, stand_in in mutants(tree):
            names = sorted(
                set(covering.get(node.lineno, ())) & set(seconds),
                key=lambda name: (not any(file in name for file in own_files), seconds[name]),
            )
            status = fate(compile(tree, str(path), "exec"), functions, [(tests[n], seconds[n]) for n in names])
            self.tally[{SURVIVED: "survived", UNUSABLE: "unusable"}.get(status, "killed")] += 1
            if status == SURVIVED:
                line, start = lines[node.lineno - 1].encode(), node.col_offset
                end = node.end_col_offset if node.end_lineno == node.lineno else len(line)
                shown = f"{line[:start].decode().lstrip()}«{ast.unparse(stand_in)}»{line[end:].decode()}"
                print(f"{path.relative_to(KERNEL)}:{node.lineno}: {shown}", file=sys.__stdout__, flush=True)


if __name__ == "__main__":
    mutation = Mutation([KERNEL / name for name in sys.argv[1:]] or sorted(KERNEL.rglob("*.py")))
    pytest.main([str(ROOT / "tests" / "kernel"), "-qq", "--tb=no", "--capture=sys", "-k", "not fuzz"], [mutation])
    print(dict(mutation.tally))
