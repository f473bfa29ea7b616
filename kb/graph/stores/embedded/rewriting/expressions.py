"""Expressions, each with its type. The engine answers some ill-typed ones that Neo4j refuses."""

from collections.abc import Callable

from kb.graph.cypher.operators import COMPARISONS
from kb.graph.cypher.tree import Tree, called, keyword, quoted
from kb.graph.stores.embedded.rewriting import types
from kb.graph.stores.embedded.rewriting.checks import bounded, require, require_orderable
from kb.graph.stores.embedded.rewriting.failing import failure
from kb.graph.stores.embedded.rewriting.functions import function
from kb.graph.stores.embedded.rewriting.scope import Code, Scope
from kb.graph.stores.embedded.rewriting.types import (
    ANY,
    BOOLEAN,
    FLOAT,
    INTEGER,
    MAP,
    NULL,
    STRING,
    Type,
)

Rule = Callable[[Tree, Scope], Code]
_RULES: dict[str, Rule] = {}

_CONSTANTS = {
    "TRUE": Code("true", BOOLEAN),
    "FALSE": Code("false", BOOLEAN),
    "NULL": Code("null", NULL),
    "NAN": Code("(0.0 / 0.0)", FLOAT),
    "INF": Code("(1.0 / 0.0)", FLOAT),
    "INFINITY": Code("(1.0 / 0.0)", FLOAT),
}
_TESTS = ("binary", "unary", "test", "quantified", "nested")
_NUMBERS = ("integer", "float")
_HAVE_PROPERTIES = ("node", "relationship", "map")


def rewrites(*kinds: str) -> Callable[[Rule], Rule]:
    def register(rule: Rule) -> Rule:
        _RULES.update(dict.fromkeys(kinds, rule))
        return rule

    return register


def expression(tree: Tree, scope: Scope) -> Code:
    if scope.computed and tree in scope.computed:
        return scope.computed[tree]
    return _RULES[tree.kind](tree, scope)


def condition(tree: Tree, scope: Scope) -> str:
    code = _typed(tree, scope, "boolean")
    # Left bare, a CASE or a call would be mistaken for an any() or all() inside it.
    is_enclosing = tree.kind not in _TESTS and any(tree.walk("quantified"))
    return f"({code.text} = true)" if is_enclosing or code.type == ANY else code.text


def label_expression(labels: Tree) -> str:
    words = []
    for part in labels.parts:
        if part.kind == "label_group":
            words.append(f"({label_expression(part)})")
        elif part.kind != "IS":
            words.append(quoted(part.value) if part.kind == "label" else part.value[0])
    return "".join(words)


def _typed(tree: Tree, scope: Scope, *names: str) -> Code:
    return require(tree, expression(tree, scope), names)


@rewrites("variable")
def _variable(tree: Tree, scope: Scope) -> Code:
    return scope.lookup(tree)


@rewrites("parameter")
def _parameter(tree: Tree, scope: Scope) -> Code:
    name = tree.value if tree.value.isdigit() else quoted(tree.value)
    return Code(f"${name}", scope.statement.parameters[tree.value])


@rewrites("constant")
def _constant(tree: Tree, scope: Scope) -> Code:
    return _CONSTANTS[tree.last.kind]


@rewrites("string")
def _string(tree: Tree, scope: Scope) -> Code:
    return Code(tree.value, STRING)


@rewrites("number")
def _number(tree: Tree, scope: Scope) -> Code:
    text = tree.value.replace("_", "").lower()
    return Code(text, INTEGER if text.isdigit() or text[:2] in ("0x", "0o") else FLOAT)


@rewrites("bracketed")
def _bracketed(tree: Tree, scope: Scope) -> Code:
    code = expression(tree.last, scope)
    return Code(f"({code.text})", code.type) if tree.last.parts else code


@rewrites("list")
def _list(tree: Tree, scope: Scope) -> Code:
    items = [expression(part, scope) for part in tree.parts]
    # Without brackets, `[a IN b]` would be a comprehension.
    texts = (f"({item.text})" if " IN " in item.text else item.text for item in items)
    return Code(
        f"[{', '.join(texts)}]", types.list_of(types.common(*(item_type for _, item_type in items)))
    )


@rewrites("map")
def _map(tree: Tree, scope: Scope) -> Code:
    entries = f"{{{', '.join(_entry(part, scope) for part in tree.parts)}}}"
    if not any(tree.walk("map_projection")):
        return Code(entries, MAP)
    # The engine would take the whole map for that projection, unless it is a projection too.
    empty = scope.fresh("empty", MAP).text
    return Code(f"[{empty} IN [{{}}] | {empty} {entries}][0]", MAP)


@rewrites("map_projection")
def _map_projection(tree: Tree, scope: Scope) -> Code:
    subject, *selected = tree.parts
    require(subject, scope.lookup(subject), _HAVE_PROPERTIES)
    owner = scope.lookup(subject).text
    # A later entry replaces an earlier one, but `.*` replaces none.
    entries = [".*"] if any(selector.kind == "star" for selector in selected) else []
    for selector in selected:
        if selector.kind == "entry":
            entries.append(_entry(selector, scope))
        elif selector.kind == "property":
            entries.append(f"{_key(selector.last)}: {owner}.{_key(selector.last)}")
        elif selector.kind == "variable":
            entries.append(f"{_key(selector)}: {expression(selector, scope).text}")
    return Code(f"{owner} {{{', '.join(entries)}}}", MAP)


def _entry(entry: Tree, scope: Scope) -> str:
    return f"{_key(entry['key'])}: {expression(entry.last, scope).text}"


def _key(key: Tree) -> str:
    if key.value.startswith("@"):
        raise key.error("The embedded store keeps keys that start with @ for itself", "Rename it.")
    return quoted(key.value)


@rewrites("property")
def _property(tree: Tree, scope: Scope) -> Code:
    owner = expression(tree.parts[0], scope)
    require(tree.parts[0], owner, [*_HAVE_PROPERTIES, "date"])  # the engine checks as it runs
    return Code(f"{owner.text}.{_key(tree.last)}", types.property_type(owner.type, tree.last.value))


@rewrites("index")
def _index(tree: Tree, scope: Scope) -> Code:
    owner = _typed(tree.parts[0], scope, "list", *_HAVE_PROPERTIES)
    wanted = ["integer"] if owner.type.may_be("list") else []
    if owner.type.may_be(*_HAVE_PROPERTIES):
        wanted.append("string")
    index = bounded(_typed(tree.last, scope, *wanted))
    return Code(f"{owner.text}[{index.text}]", owner.type.element)


@rewrites("slice")
def _slice(tree: Tree, scope: Scope) -> Code:
    owner = _typed(tree.parts[0], scope, "list")
    start, end = (
        bounded(_typed(bound.last, scope, "integer")).text if bound else ""
        for bound in (tree.get("from"), tree.get("to"))
    )
    return Code(f"{owner.text}[{start}..{end}]", owner.type)


@rewrites("label_test")
def _label_test(tree: Tree, scope: Scope) -> Code:
    owner = _typed(tree.parts[0], scope, "node", "relationship")
    return Code(f"({owner.text}:{label_expression(Tree('labels', parts=tree.parts[1:]))})", BOOLEAN)


@rewrites("test")
def _test(tree: Tree, scope: Scope) -> Code:
    return Code(f"{expression(tree.parts[0], scope).text} {_tested(tree)}", BOOLEAN)


def _tested(test: Tree) -> str:
    if not test.get("type"):
        return test.value
    return f"IS {keyword(test, 'NOT')}:: {test['type'].value}"


@rewrites("unary")
def _unary(tree: Tree, scope: Scope) -> Code:
    if tree.value == "NOT":
        return Code(f"NOT {condition(tree.last, scope)}", BOOLEAN)
    operand = _typed(tree.last, scope, *_NUMBERS)
    return Code(f"{tree.value} {operand.text}", operand.type)


@rewrites("binary")
def _binary(tree: Tree, scope: Scope) -> Code:
    operator = "<>" if tree.value == "!=" else tree.value
    if operator in ("AND", "OR", "XOR"):
        return Code(f" {operator} ".join(condition(part, scope) for part in tree.parts), BOOLEAN)
    left, right = (expression(part, scope) for part in tree.parts)
    if operator == "=~":
        return _matches(tree, left, right)
    if operator in COMPARISONS or operator[0].isalpha():
        if operator in ("<", "<=", ">", ">="):
            both = require_orderable(tree, Code(left.text, types.common(left.type, right.type)))
            left = both if left.type.may_be("map") and right.type.may_be("map") else left
        if operator == "IN":
            require(tree.last, right, ["list"])
        return Code(f"{left.text} {operator} {right.text}", BOOLEAN)
    return Code(f"{left.text} {operator} {right.text}", _arithmetic(tree, left, right))


def _matches(tree: Tree, text: Code, pattern: Code) -> Code:
    """The engine matches numbers as text, and takes a bad pattern for one that matches nothing."""
    require(tree.parts[0], text, ["string"])
    require(tree.last, pattern, ["string"])
    bad = failure("Invalid Regex. Put two backslashes before each of ( ) [ ] + * ? meant as text.")
    cases = f"WHEN NOT {text.text} IS :: STRING THEN null " if text.type == ANY else ""
    cases += f"WHEN NOT '' =~ ({pattern.text} + '|') THEN {bad}"
    return Code(f"(CASE {cases} ELSE {text.text} =~ {pattern.text} END = true)", BOOLEAN)


def _arithmetic(tree: Tree, *operands: Code) -> Type:
    both = [operand.type for operand in operands]
    names = {operand_type.name for operand_type in both}
    if tree.value in ("+", "||") and "list" in names:
        return types.list_of(
            types.common(
                *(
                    operand_type.element if operand_type.name == "list" else operand_type
                    for operand_type in both
                )
            )
        )
    wanted = {
        "||": ("string", "list"),
        "+": (*_NUMBERS, "string", "boolean", "list"),
    }.get(tree.value, _NUMBERS)
    for part, operand in zip(tree.parts, operands, strict=True):
        require(part, operand, wanted)
    if "null" in names:
        return NULL
    if "any" in names and tree.value in ("+", "||"):
        return ANY
    if "string" in names:
        return STRING
    if tree.value == "^" or "float" in names:
        return FLOAT
    return INTEGER if names == {"integer"} else types.NUMBER


@rewrites("case")
def _case(tree: Tree, scope: Scope) -> Code:
    _, *parts, _ = tree.parts
    subject = None if parts[0].kind == "when" else parts.pop(0)
    words, results = ["CASE", *([expression(subject, scope).text] if subject else [])], []
    for part in parts:
        results.append(expression(part.last, scope))
        if part.kind == "else":
            words += ["ELSE", results[-1].text]
            continue
        tests = (
            _alternative(part, scope) if subject else condition(part, scope)
            for part in part.parts[1:-2]
        )
        words += ["WHEN", ", ".join(tests), "THEN", results[-1].text]
    return Code(f"({' '.join(words)} END)", types.common(*(result.type for result in results)))


def _alternative(tree: Tree, scope: Scope) -> str:
    if tree.kind != "comparison":
        return expression(tree, scope).text
    if tree.last.kind == "test":
        return _tested(tree.last)
    return f"{tree['operator'].value} {expression(tree.last, scope).text}"


@rewrites("comparison")
def _comparison(tree: Tree, scope: Scope) -> Code:
    raise tree.error("This comparison has no left side", "Put one before it, or after CASE.")


def _iterating(variable: Tree, source: Tree, scope: Scope) -> tuple[str, Code, Scope]:
    items = _typed(source, scope, "list")
    item = scope.fresh(variable.value, items.type.element)
    return f"{item.text} IN {items.text}", item, scope.adding({variable.value: item})


@rewrites("comprehension")
def _comprehension(tree: Tree, scope: Scope) -> Code:
    variable, _, source, *rest = tree.parts
    text, item, inner = _iterating(variable, source, scope)
    if where := tree.get("where"):
        text += f" WHERE {condition(where.last, inner)}"
    if rest and rest[-1].kind != "where":
        item = expression(rest[-1], inner)
    return Code(f"[{text} | {item.text}]", types.list_of(item.type))


@rewrites("quantified")
def _quantified(tree: Tree, scope: Scope) -> Code:
    quantifier, variable, _, source, where = tree.parts
    text, _, inner = _iterating(variable, source, scope)
    return Code(f"{quantifier.kind.lower()}({text} WHERE {condition(where.last, inner)})", BOOLEAN)


@rewrites("reduce")
def _reduce(tree: Tree, scope: Scope) -> Code:
    _, total, start, variable, _, source, step = tree.parts
    first = expression(start, scope)
    text, _, inner = _iterating(variable, source, scope)
    so_far = scope.fresh(total.value, ANY)
    after = expression(step, inner.adding({total.value: so_far}))
    return Code(f"reduce({so_far.text} = {first.text}, {text} | {after.text})", ANY)


@rewrites("trim")
def _trim(tree: Tree, scope: Scope) -> Code:
    side = tree.get("LEADING", "TRAILING")
    name = {"LEADING": "ltrim", "TRAILING": "rtrim"}[side.kind] if side else "btrim"
    operands = [part for part in reversed(tree.parts) if not part.kind.isupper()]
    return function(name, tree, [(part, expression(part, scope)) for part in operands], scope)


@rewrites("call", "count_all")
def _call(tree: Tree, scope: Scope) -> Code:
    if tree.kind == "count_all" or tree.get("DISTINCT"):
        return function("count", tree, [], scope)
    arguments = tree.parts[1:]
    if called(tree) == "exists" and [argument.kind for argument in arguments] == ["chain"]:
        return expression(tree.last, scope)
    return function(
        called(tree),
        tree,
        [(argument, expression(argument, scope)) for argument in arguments],
        scope,
    )
