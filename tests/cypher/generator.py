"""Seeded queries over our schema, each with one right answer.

Rows are cut or collected only after an order that leaves no ties, but between equal rows.
"""

import re
from functools import partial
from random import Random
from typing import NamedTuple

from tests.cypher.brackets import unbracketed
from tests.cypher.expressions import SCALARS, VALUES, Expressions, family
from tests.cypher.patterns import Patterns

_MOST_ROWS = 4_000
_SUBQUERY = re.compile(r"(EXISTS|COUNT|COLLECT) \{|\]-")
_SUBQUERY_OF = {"bool": "EXISTS", "int": "COUNT"} | dict.fromkeys(
    ("strs", "ints", "bag"), "COLLECT"
)
_AGGREGATES = [
    *[("int", "count(*)")] * 3,
    *(("int", form) for form in ("count(<any>)", "count(DISTINCT <any>)", "sum(<int>)")),
    *(("int", form) for form in ("sum(DISTINCT <int>)", "size(collect(DISTINCT <str>))")),
    *(("int", form) for form in ("count(*) * 2 + count(<any>)", "percentileDisc(<int>, 0.5)")),
    *((type, f"{name}(<{type}>)") for name in ("min", "max") for type in (*SCALARS, "strs")),
    ("int", "CASE WHEN count(*) > 1 THEN max(<int>) ELSE 0 END"),
    ("bool", "count(<any>) > 1 AND max(<str>) IS NOT NULL"),
    ("bool", "'C' IN collect(<str>)"),
    ("bool", "any(x IN collect(<int>) WHERE x > 1)"),
    ("map", "{n: count(*), least: min(<str>)}"),
    *(("bag", form) for form in ("collect(<str>)", "collect(DISTINCT <str>)")),
    ("bag", "[x IN collect(<str>) WHERE x > 'C' | toLower(x)]"),
    # Sums of floats depend on the order of the rows, so nothing is built on these.
    *(("inexact", f"{name}(<float>)") for name in ("sum", "avg", "stDev", "stDevP")),
    *(("inexact", form) for form in ("avg(<int>)", "percentileCont(<float>, 0.25)")),
    ("inexact", "percentileCont(<int>, 0.5) / 2"),
]

# Each place where a clause takes an expression, for the nodes `n`. <value> is of any type.
_POSITIONS = [
    *["RETURN n.id, <value> AS v", "WHERE <bool> RETURN n.id"] * 3,
    "WITH n, <value> AS v RETURN n.id, v",
    "WITH n WHERE <bool> RETURN n.id",
    "WITH n ORDER BY <value>, n.id LIMIT 3 RETURN n.id",
    "RETURN DISTINCT <value> AS v",
    "RETURN <value> AS v, count(*) AS rows",
    "RETURN count(DISTINCT <value>) AS kinds, min(<value>) AS least",
    "RETURN <of aggregates> AS v",
    "UNWIND <ints> AS v RETURN n.id, v",
    "UNWIND <strs> AS v RETURN n.id, v",
    "WITH n ORDER BY n.id LIMIT abs(coalesce(<constant>, 1)) % 5 RETURN n.id",
    "MATCH (n WHERE <bool>) RETURN n.id",
    "MATCH (n)-[via WHERE <bool>]->() RETURN n.id, count(via) AS ways",
    "MATCH (other:System {id: ['B', 'C', 'D'][size(<strs>) % 3]}) RETURN n.id, other.id",
    "OPTIONAL MATCH (other:System {id: 'C'}) WHERE <bool> RETURN n.id, other.id",
    "CALL (n) { RETURN <value> AS v } RETURN n.id, v",
    "WHERE EXISTS { MATCH (n) WHERE <bool> } RETURN n.id",
    "RETURN n.id, COUNT { (n)-->() WHERE <bool> } AS ways",
    "RETURN n.id, COLLECT { RETURN <value> AS v } AS found",
    "RETURN n.id, [(n)-->() WHERE <bool> | <value>][0] AS v",
    "RETURN n {.id, v: <value>} AS m",
]
_AS_VALUES = {"count(*)": "int", "max(n.id)": "str", "size(collect(n))": "int"}


class Query(NamedTuple):
    cypher: str
    parameters: dict
    ordered: bool = False
    bags: tuple = ()  # the places of the columns whose lists have no set order


class _Body(NamedTuple):
    text: str
    scope: dict
    rows: float
    ordered: bool = False


def generate(seed, facts):
    """Every other query has many clauses, and the rest have one deep expression."""
    random = Random(seed)
    generator = _Generator(random, facts)
    query = generator.query() if seed % 2 else generator.one_expression()
    return query._replace(cypher=unbracketed(query.cypher, random))


class _Generator:
    def __init__(self, random, facts):
        self.random = random
        self.expressions = Expressions(random, facts, self._nested)
        self.patterns = Patterns(random, facts, self.expressions)
        self.chance, self.of = self.patterns.chance, self.expressions.of
        self.perhaps = self.patterns.perhaps
        self._rows, self._depth = 1, 0
        # Neo4j takes aggregates in a subquery expression only where it could take one itself.
        self._aggregating_depth = 0

    def query(self):
        if self.chance(0.06):
            text, _ = self._union({}, 1, {})
            return Query(text, self.expressions.parameters)
        body = self._projection(self._body({}, 1, {}, 4), "RETURN", {})
        names = sorted(body.scope, key=lambda n: n.strip("`")) if "RETURN *" in body.text else None
        types = [body.scope[name] for name in names or body.scope]
        bags = tuple(at for at, type in enumerate(types) if type == "bag")
        return Query(body.text.strip(), self.expressions.parameters, body.ordered, bags)

    def one_expression(self):
        label, self._rows, start = self.patterns.start("n")

        def filled(slot):
            type, scope = slot[1], {"n": label}
            if type == "constant":
                type, scope = "int", {}
            elif type == "of aggregates":
                type, scope = "value", _AS_VALUES
            if type == "value":
                type = self.random.choice(VALUES)
            return f"({self.expressions.chained(type, scope, self.random.randint(1, 3))})"

        clauses = re.sub(r"<([a-z ]+)>", filled, self.random.choice(_POSITIONS))
        return Query(f"MATCH {start} {clauses}", self.expressions.parameters)

    def _body(self, scope, rows, imported, most):
        """Clauses that could stand before a RETURN."""
        body = self._match(_Body("", scope, rows), imported)
        clauses = [self._match, self._with, self._with, self._unwind, self._call]
        if self._may_aggregate():
            clauses.append(self._collect)
        for _ in range(self.random.randrange(most)):
            self._rows = body.rows
            body = self.random.choice(clauses)(body, imported)
        self._rows = body.rows
        return body

    def _match(self, body, imported):
        keyword = "OPTIONAL MATCH" if self.chance(0.3 if body.scope else 0.03) else "MATCH"
        if body.rows < 5 and not self.expressions.nesting and self.chance(0.05):
            text, scope, fan = self.patterns.shortest(body.scope)
            return _Body(f"{body.text} {keyword} {text}", scope, body.rows * fan)
        path = partial(self.patterns.path, quantified=self.chance(0.5))
        text, scope, fan = path(body.scope, _MOST_ROWS / body.rows)
        if self.chance(0.15):
            more, scope, further = path(scope, _MOST_ROWS / body.rows / fan)
            text, fan = f"{text}, {more}", fan * further
        self._rows = body.rows * fan
        text += f" WHERE {self.expressions.condition(scope)}" if self.chance(0.3) else ""
        return _Body(f"{body.text} {keyword} {text}", scope, body.rows * fan)

    def _unwind(self, body, imported):
        type, name = self.random.choice(["ints", "strs", "bag"]), self.expressions.name(body.scope)
        text = f"{body.text} UNWIND {self.of(type, body.scope)} AS {name}"
        return _Body(text, body.scope | {name: "int" if type == "ints" else "str"}, body.rows * 3)

    def _with(self, body, imported):
        return self._projection(body, "WITH", imported)

    def _collect(self, body, imported):
        """The usual way to list things in order."""
        type = self.random.choice(["str", "int"])
        kept = [name for name in self._some(body.scope, 2) if _tie_break(name, body.scope[name])]
        item = self.expressions.name(body.scope)
        name = self.expressions.name([*imported, *kept])
        order = [*self._sort_keys(body.scope | {item: type}), item]
        text = f" WITH {', '.join([*kept, f'{self.of(type, body.scope)} AS {item}'])}"
        text += f" ORDER BY {', '.join(order)}"
        collected = f"collect({self.perhaps('DISTINCT ', 0.2)}{item}) AS {name}"
        text += f" WITH {', '.join([*kept, collected])}"
        scope = imported | {each: body.scope[each] for each in kept} | {name: f"{type}s"}
        return _Body(body.text + text, scope, body.rows)

    def _call(self, body, imported):
        if self._depth > 1:
            return body
        self._depth += 1
        given = {name: body.scope[name] for name in self._some(body.scope, 3)}
        names = ", ".join(given)
        if given and self.chance(0.25):
            opening, pinned = f"CALL {{ WITH {names}", {}
        else:
            opening, pinned = f"{self.perhaps('OPTIONAL ', 0.2)}CALL ({names}) {{", given
        if pinned == given and self.chance(0.2):
            text, scope = self._union(given, body.rows, body.scope)
            inner = _Body(text, scope, body.rows * 20)
        else:
            inner = self._body(given, body.rows, pinned, 3)
            inner = self._projection(inner, "RETURN", pinned, taken=body.scope)
        self._depth -= 1
        text = f"{body.text} {opening}{inner.text} }}"
        return _Body(text, body.scope | inner.scope, max(body.rows, inner.rows))

    def _union(self, scope, rows, taken):
        columns = {}
        for type in self.random.sample(VALUES, 2):
            columns[self.expressions.name([*taken, *columns])] = type
        texts = []
        for _ in range(2):
            body = self._body(scope, rows, scope, 2)
            items = (f"{self.of(type, body.scope)} AS {name}" for name, type in columns.items())
            texts.append(f"{body.text} RETURN {', '.join(items)}")
        return self.random.choice([" UNION", " UNION ALL"]).join(texts), columns

    def _projection(self, body, keyword, imported, taken=None):
        scope, is_last = body.scope, keyword == "RETURN" and taken is None
        aggregating, distinct = self._may_aggregate() and self.chance(0.4), self.chance(0.15)
        grouped = aggregating or distinct
        if not grouped and scope and taken is None and self.chance(0.08):
            items, after = ["*"], dict(scope)
        else:
            reserved = [*imported, *(taken or ())]
            items, after = self._items(scope, reserved, aggregating, grouped, is_last)
        text = f" {keyword}{' DISTINCT' if distinct else ''} {', '.join(items)}"
        named = {name: type for name, type in after.items() if not name.startswith("unnamed")}
        visible = (scope if not grouped else {} if self.expressions.nesting else imported) | named
        ties = [_tie_break(name, type) for name, type in named.items()]
        ordered = all(ties) and named == after and self.chance(0.5)
        rows = body.rows
        if ordered:
            text += f" ORDER BY {', '.join([*self._sort_keys(visible), *ties])}"
            text += f" SKIP {self.expressions.constant(2)}" if self.chance(0.15) else ""
            if self.chance(0.6):
                text += f" LIMIT {self.expressions.constant(self.random.choice([1, 3, 10]))}"
        if keyword == "WITH":
            # Rows that tie in all that is listed may differ in the rest.
            tested = named if " SKIP " in text or " LIMIT " in text else visible
            text += f" WHERE {self.expressions.condition(tested)}" if self.chance(0.3) else ""
            after = imported | after
        return _Body(body.text + text, after, rows, ordered)

    def _items(self, scope, reserved, aggregating, grouped, is_last):
        items, after = [], {}

        def add(text, type):
            if (
                is_last
                and self.chance(0.15)
                and " " in text
                and type != "map"
                and text not in items
            ):
                items.append(text)
                after[f"unnamed {len(items)}"] = type
            else:
                after[name := self.expressions.name([*reserved, *after])] = type
                items.append(f"{text} AS {name}")

        for name in self._some(scope, 2 if aggregating else 3):
            if grouped and scope[name] in ("bag", "inexact"):
                continue
            if name in reserved or name in after or self.chance(0.1):
                add(name, scope[name])
            else:
                items.append(name)
                after[name] = scope[name]
        types = [*VALUES, *SCALARS, "map", *([] if grouped else ["bag"])]
        for _ in range(self.random.randint(not (items or aggregating), 2 - aggregating)):
            type = self.random.choice(types)
            add(self.of(type, scope), type)
        if not (grouped or self.expressions.nesting) and self.chance(0.25):
            self._aggregating_depth = 1
            if text := self._nested(type := self.random.choice(["int", "strs", "bool"]), scope):
                add(text, type)
            self._aggregating_depth = 0
        for _ in range(self.random.randint(1, 2) * aggregating):
            type, form = self.random.choice(_AGGREGATES)
            countable = [name for name in scope if scope[name] not in ("bag", "inexact")]
            form = form.replace("<any>", self.random.choice([*countable, "<str>"]))
            for each in (*SCALARS, "strs"):
                if f"<{each}>" in form:  # Neo4j takes no subquery inside a larger aggregate
                    text = self.of(each, scope, 1)
                    form = form.replace(f"<{each}>", "null" if _SUBQUERY.search(text) else text)
            add(form, type)
        return items, after

    def _may_aggregate(self):
        return self.expressions.nesting <= self._aggregating_depth

    def _sort_keys(self, scope):
        keys = (self.of(self.random.choice(VALUES), scope, 1) for _ in range(2))
        return [key + self.random.choice(["", " DESC"]) for key in keys if self.chance(0.6)]

    def _some(self, scope, most):
        return self.random.sample(list(scope), self.random.randint(0, min(most, len(scope))))

    def _nested(self, type, scope):
        if self._depth > 1 or not any(family(each) == "node" for each in scope.values()):
            return None
        rows = self._rows
        self._depth += 1
        self.expressions.nesting += 1
        text = self._subquery(type, scope, rows)
        self.expressions.nesting -= 1
        self._rows, self._depth = rows, self._depth - 1
        return text

    def _subquery(self, type, scope, rows):
        keyword = _SUBQUERY_OF.get(type)
        if keyword is None:
            return None
        if type not in ("strs", "ints") and self.chance(0.7):
            named = type != "bool" or self.chance(0.5)
            drawn = self.patterns.path(scope, _MOST_ROWS / rows, named=named, in_match=False)
            if not (drawn and named):
                is_bare = drawn and "|" not in drawn.text and self.chance(0.5)
                return drawn and (
                    f"({drawn.text} AND true)" if is_bare else f"exists({drawn.text})"
                )
            self._rows = rows * drawn.fan
            where = f" WHERE {self.expressions.condition(drawn.scope)}" if self.chance(0.4) else ""
            if type == "bag":
                return f"[{drawn.text}{where} | {self.of('str', drawn.scope, 1)}]"
            return f"{keyword} {{ {drawn.text}{where} }}"
        body = self._body(scope, rows, scope, 2)
        if keyword == "COLLECT":
            name = self.expressions.name(body.scope)
            order = ", ".join([*self._sort_keys(body.scope), name])
            item = self.of("int" if type == "ints" else "str", body.scope, 1)
            text = f"{body.text} RETURN {item} AS {name}"
            limit = self.perhaps(" LIMIT 2", 0.3)
            if type != "bag":
                text += f" ORDER BY {order}{limit}"
        else:
            text = self._projection(body, "RETURN", scope, taken=scope).text
        return f"{keyword} {{{text} }}"


def _tie_break(name, type):
    return name if type in VALUES else f"{name}.id" if family(type) == "node" else None
