"""Random expressions that Neo4j evaluates without an error, and to one value.

A type is `int`, `float`, `str`, `bool`, `ints`, `strs`, `map`, `path`, a label, a relationship
type, `[Label]` for a list of those, or `bag` for a list of strings in no set order.
"""

import json
import re

from kb.graph.model import EDGES, NODES

SCALARS = ("int", "float", "str", "bool")
VALUES = (*SCALARS, "ints", "strs")
_NAMES = (*"abcdenrstx", "count", "size", "of", "next", "id", "value", "match_", "`a b`", "`é`")
_LITERALS = {
    "int": [0, 1, 2, 3, 5, 10, -1, -7, 60, 3_000_000_000],
    "float": [0.0, 0.2, 0.5, 1.0, 2.5, -2.5, 0.125, 1e-7, 1e9],
    "str": [
        *("", "C", "S", "M288", "M3", "~", " ", "1", "1.d", " 12", "2.5", "1e2", "true", "Š"),
        *("x RETURN y", "a } UNION {", "it's", 'a"b', "a\\", "// c", " WHERE ", "$p", "a, b"),
    ],
    "bool": [True, False],
    "ints": [[], [1], [3, 1, 2], [1, None, 1]],
    "strs": [[], ["C"], ["B", "S"], ["M288", None, "M388", "M288"]],
}
# Each <type> is another expression, and <x:type> has the variable x of the form in scope.
_FORMS = {
    "int": [
        *("<int> + <int>", "<int> - <int>", "<int> * 2", "<int> / 3", "<int> % 4", "-<int>"),
        *("abs(<int>)", "sign(<float>)", "size(<str>)", "size(<strs>)", "size(<bag>)"),
        *("toInteger(<str>)", "toInteger(<float>)", "toInteger(<bool>)", "toIntegerOrNull(<str>)"),
        *("head(<ints>)", "last(<ints>)", "<ints>[<small>]", "{k: <int>, j: <str>}.k"),
        *("reduce(sum = 0, x IN <ints> | sum + <x:int>)", "reduce(sum = <int>, x IN [1] | -sum)"),
        *("2 * <int>", "+<int>", "<int> * sign(<int>)", "<ints>[<int> % 3]", "char_length(<str>)"),
        *("{k: <int>}['k']", "size(<ints>)", "size(keys(<map>))", "<map>.a", "[<int>][0]"),
    ],
    "float": [
        *("<float> + <int>", "<float> - <float>", "<int> * 0.5", "<float> / 4", "<int> ^ 2"),
        *("round(<float>)", "round(<float>, 0)", "round(<float>, 2)", "floor(<float>)"),
        *("round(<float>, 1, 'HALF_EVEN')", "ceil(<float>)", "sqrt(abs(<float>))", "<float> % 2"),
        *("toFloat(<int>)", "toFloat(<str>)", "abs(<float>)", "round(<float>, size(<str>) % 3)"),
        *("-<float>", "<int> / 2.0", "2 ^ sign(<int>)", "<float> * <int>", "<map>.value"),
        *("toFloatOrNull(<str>)", "head(toFloatList(<ints>))", "<int> - <float>"),
    ],
    "str": [
        *("<str> + <str>", "<str> + <int>", "<str> || <str>", "'v' + <float>", "toUpper(<str>)"),
        *("toString(<int>)", "toString(<float>)", "toString(<bool>)", "toLower(<str>)"),
        *("left(<str>, 2)", "right(<str>, 3)", "substring(<str>, 1)", "substring(<str>, 2, 2)"),
        *("trim(<str>)", "replace(<str>, 'M', <str>)", "reverse(<str>)", "head(<strs>)"),
        *("<strs>[<small>]", "{k: <str>}['k']", "reduce(sum = '', x IN <strs> | sum + <x:str>)"),
        *("trim(LEADING 'M' FROM <str>)", "rtrim(<str>)", "toStringOrNull(<int>)"),
        *("<int> + <str>", "<map>.inner.k", "left(<str>, abs(coalesce(<int>, 1)) % 3)"),
    ],
    "bool": [
        *("<bool> AND <bool>", "<bool> OR <bool>", "<bool> XOR <bool>", "NOT <bool>"),
        *("<int> < <int>", "<int> = <float>", "<float> >= <float>", "0 < <int> <= <int>"),
        *("<str> = <str>", "<str> <> <str>", "<str> < <str>", "<int> = <str>", "<str> > <int>"),
        *("<strs> = <strs>", "<ints> < <ints>", "<bool> = <bool>", "<float> IN <ints>"),
        *("<str> STARTS WITH <str>", "<str> ENDS WITH <str>", "<str> CONTAINS <str>"),
        *("<str> =~ '(?i)m[0-2].*'", r"<str> =~ '.*\\d'", "<str> IN <strs>", "<str> IN <bag>"),
        *("<str> IS NULL", "<float> IS NOT NULL", "<bool> IS NULL", "<int> IS :: INTEGER NOT NULL"),
        *("isEmpty(<strs>)", "toBoolean(<str>)", "{k: <bool>}.k", "NOT <int> IN <ints>"),
        *("<int> > <int>", "<int> >= <int>", "<int> = <int>", "<int> <> <int>", "<int> IN <ints>"),
        *("<bool> <> <bool>", "<bool> < <bool>", "<bool> IN [<bool>, false]", "<int> IS NULL"),
        *("<strs> IS NULL", "<map> IS NOT NULL", "<map> = <map>", "<bool> IS :: BOOLEAN NOT NULL"),
        *("isNaN(<float>)", "toBoolean(<int>)", "head([<bool>])", "[<bool>][0]", "isEmpty(<str>)"),
        *("reduce(sum = true, x IN <ints> | sum AND <x:bool>)", "<str> IS NORMALIZED"),
        *(f"{each}(x IN <strs> WHERE <x:bool>)" for each in ("all", "any", "none", "single")),
    ],
    "ints": [
        *("[<int>, <int>]", "range(0, coalesce(<small>, 2))", "<ints> + <ints>", "tail(<ints>)"),
        *("[x IN <strs> | <x:int>]", "[x IN <ints> WHERE <x:bool>]", "toIntegerList(<strs>)"),
        *("<ints>[<small>..]", "reverse(<ints>)", "<ints> + <int>", "<int> + <ints>"),
        *("<ints>[<int> % 2..<int> % 4]", "<ints> || <ints>"),
    ],
    "strs": [
        *("[<str>, <str>]", "split(<str>, ' ')", "<strs> + <strs>", "<strs>[..<small>]"),
        *("[x IN <ints> WHERE <x:bool> | <x:str>]", "[x IN <strs> WHERE <x:bool>]"),
        *("<strs>[1..3]", "toStringList(<ints>)", "<strs> + <str>", "<map>.`b c`"),
    ],
    "map": ["{a: <int>, `b c`: <strs>}", "{value: <float>, inner: {k: <str>}}"],
    "bag": ["<strs>"],
}
_SLOT = re.compile(r"<((?:x:)?[a-z]+)>")
_ITERATING = re.compile(r"\b(x|sum)\b(?![:(])")
_OF_ANY_TYPE = [
    "CASE WHEN <bool> THEN <T> ELSE <T> END",
    "CASE WHEN <bool> THEN <T> WHEN <bool> THEN <T> END",
    "CASE <str> WHEN 'C', 'S' THEN <T> WHEN <str> THEN null ELSE <T> END",
    "CASE <int> WHEN > 2 THEN <T> WHEN IS NULL THEN <T> END",
    "CASE <bool> WHEN true THEN <T> ELSE <T> END",
    "CASE <int> WHEN <int> THEN <T> WHEN < <int> THEN <T> END",
    "coalesce(<T>, <T>)",
    "nullIf(<T>, <T>)",
]
_OF_ELEMENTS = {
    "node": {
        "str": [
            *("labels({0})[0]", "{0}['id']", "properties({0}).id", "coalesce({0}, {1}).id"),
            *("[{0}, {1}][<small>].id", "CASE WHEN <bool> THEN {0} ELSE {1} END.id"),
        ],
        "bool": [
            *("{0} IS NULL", "{0}:Sign", "coalesce({0}:Entry|Numeral)", "{0} = {1}", "{0} <> {1}"),
            *("{0} IN [{1}]", "head([{0}]):Tablet", "{0}:!Sign"),
        ],
        "int": ["size(keys({0}))"],
        "map": ["{0} {{.id, .tablet, k: <int>}}", "{0} {{.*}}", "properties({0})"],
        "bag": ["keys({0})"],
    },
    "relationship": {
        "str": ["type({0})", "startNode({0}).id", "endNode({0}).id"],
        "bool": ["{0} IS NOT NULL", "{0}:NEXT", "{0} = {1}"],
        "map": ["properties({0})", "{0} {{.*, k: 1}}"],
    },
    "path": {
        "int": ["length({0})", "size(relationships({0}))"],
        "strs": ["[x IN nodes({0}) | x.id]", "[x IN relationships({0}) | startNode(x).id]"],
        "str": ["last(nodes({0})).id"],
        "bool": ["all(x IN nodes({0}) WHERE x.id < 'P009')"],
    },
    "nodes": {"int": ["size({0})"], "strs": ["[x IN {0} | x.id]"], "str": ["{0}[0].id"]},
    "relationships": {"int": ["size({0})"], "strs": ["[x IN {0} | endNode(x).id]"]},
}


def family(type):
    if type[0] == "[":
        return f"{family(type[1:-1])}s"
    return "node" if type in NODES else "relationship" if type in EDGES else type


def literal(value):
    return json.dumps(value, ensure_ascii=False)


class Expressions:
    def __init__(self, random, facts, subquery):
        """`subquery(type, scope)` gives an expression that holds a pattern, or None."""
        self.random, self.facts, self.subquery = random, facts, subquery
        self.parameters = {}
        self.nesting = 0

    def local(self, name):
        """Neo4j lets no name in a subquery expression hide one outside it."""
        return f"{name.strip('`')[0]}{self.nesting}" if self.nesting else name

    def name(self, taken):
        free = [each for each in map(self.local, _NAMES) if each not in taken]
        return self.random.choice(free) if free else f"v{self.random.randrange(10**6)}"

    def constant(self, value):
        if self.random.random() < 0.15:
            self.parameters[name := f"p{len(self.parameters)}"] = value
            return f"${name}"
        return literal(value)

    def of(self, type, scope, depth=2):
        draw = self.random.random()
        if depth and draw < 0.12 and (text := self.subquery(type, scope)):
            return text
        if depth and draw < 0.25 and type in VALUES:
            form = self.random.choice(_OF_ANY_TYPE).replace("<T>", f"<{type}>")
            return self._filled(form, scope, depth)
        if depth and draw < 0.65:
            return self._filled(self._localised(self.random.choice(_FORMS[type])), scope, depth)
        if draw < 0.9 and (reads := self._reads(type, scope)):
            return self._filled(self.random.choice(reads), scope, 1)
        if type not in _LITERALS:
            return self._filled(self._localised(self.random.choice(_FORMS[type])), scope, 1)
        return self.constant(self.random.choice(_LITERALS[type]))

    def chained(self, type, scope, depth):
        """Forms inside one another, with only plain values beside them.

        In a bushy expression one null or constant usually hides what the rest comes to.
        """
        draw = self.random.random()
        if draw < (0.1 if depth else 0.5) and (text := self.subquery(type, scope)):
            return text
        if not depth:
            return self.of(type, scope, 1)
        if draw < 0.25 and type in VALUES:
            form = self.random.choice(_OF_ANY_TYPE).replace("<T>", f"<{type}>")
        else:
            form = self._localised(self.random.choice(_FORMS[type]))
        return self._filled(form, scope, 1, chain=depth)

    def condition(self, scope):
        """Often a test against a value that the graph has, so that some rows pass."""
        owners = [(name, type) for name, type in scope.items() if self.facts.properties.get(type)]
        draw = self.random.random()
        if not owners or draw < 0.3:
            return self.of("bool", scope)
        if draw < 0.6:  # most rows pass, unless it is tested before its variables are bound
            (a, _), (b, owner) = self.random.choices(owners, k=2)
            return f"{a}.id <> ({self.of(self.random.choice(SCALARS), {b: owner})})"
        name, owner = self.random.choice(owners)
        key, value, _ = self.held(owner)
        test = self.random.choice(["= {}", "<> {}", "< {}", ">= {}", "<= {}", "IN [{}, null]"])
        text = f"{name}.{key} {test.format(self.constant(value))}"
        joint = self.random.choice(["", "", "OR", "AND"])
        return f"{text} {joint} {self.condition(scope)}" if joint else text

    def held(self, owner):
        """A property, a value of it, and how many have that value."""
        key = self.random.choice(list(self.facts.properties[owner]))
        return key, *self.random.choice(self.facts.values[owner, key] or [("none", 0)])

    def _reads(self, type, scope):
        reads = []
        for name, owner in scope.items():
            keys = self.facts.properties.get(owner, {})
            other = self.random.choice([n for n in scope if family(scope[n]) == family(owner)])
            forms = _OF_ELEMENTS.get(family(owner), {}).get(type, [])
            reads += [name] * 5 if owner == type else []
            reads += [f"{name}.{key}" for key in keys if keys[key] == type]
            reads += [self._localised(form).format(name, other) for form in forms]
        return reads

    def _localised(self, form):
        return _ITERATING.sub(lambda found: self.local(found[0]), form)

    def _filled(self, form, scope, depth, chain=0):
        """Each part is put in brackets. `unbracketed` takes most of those away again."""
        item = "int" if " IN <ints>" in form else "str"
        places = [slot.start() for slot in _SLOT.finditer(form) if slot[1] != "small"]
        linked = self.random.choice(places) if chain and places else None

        def part(slot):
            if slot[1] == "small":
                return self.random.choice(["0", "1", "2", "-1", "9", "null"])
            inner = scope | {self.local("x"): item} if ":" in slot[1] else scope
            type = slot[1].removeprefix("x:")
            if slot.start() == linked:
                return f"({self.chained(type, inner, chain - 1)})"
            return f"({self.of(type, inner, depth - 1)})"

        return _SLOT.sub(part, form)
