"""Random patterns that follow the graph's own relationships."""

from typing import NamedTuple

from tests.cypher.expressions import family, literal

_MOST_START_ROWS = 400
_FEW = 12
_ALONG = {"Entry": "NEXT", "Sign": "CO_OCCURS"}


class Drawn(NamedTuple):
    text: str
    scope: dict
    fan: float


class Patterns:
    def __init__(self, random, facts, expressions):
        self.random, self.facts, self.expressions = random, facts, expressions

    def chance(self, share):
        return self.random.random() < share

    def perhaps(self, text, share):
        return text if self.chance(share) else ""

    def path(self, scope, budget, *, named=True, quantified=False, in_match=True):
        """At most `budget` rows for each row. Without `named`, it brings in no variable."""
        scope = dict(scope)
        nodes = [name for name, type in scope.items() if family(type) == "node"]
        if nodes and (self.chance(0.9) or not in_match):
            start = self.random.choice(nodes)
            label, fan = scope[start], 1
            texts = [f"({start}{self.perhaps(f':{label}', 0.15)})"]
        else:
            label, fan, text = self._start(scope, budget, named)
            texts = [text]
        directions, outer = [], dict(scope)
        for _ in range(self.random.choice([0, 1, 1, 1, 2, 2, 3][not in_match :])):
            steps = [each for each in self.facts.steps[label] if each.fan * fan <= budget]
            if not steps:
                break
            step = self.random.choice(steps)
            repeats = step.label == label and fan * (2 * step.fan) ** 2 <= budget
            ways, step_fan = self._relationship(step, scope, outer, named, repeats, quantified)
            directions.append(ways)
            label, fan = step.label, fan * step_fan
            texts.append(self._node(label, scope, outer, named))
        if not (directions or in_match):
            return None
        backwards = self.chance(0.3)
        pieces = [texts[0]]
        for ways, text in zip(directions, texts[1:], strict=True):
            pieces += [ways[backwards], text]
        text = "".join(reversed(pieces) if backwards else pieces)
        if named and self.chance(0.15 if directions else 0.01):
            text = f"{self._declare(scope, 'path')} = {text}"
        return Drawn(text, scope, fan)

    def shortest(self, scope):
        """A whole MATCH, less its keyword. It names a path only if all the shortest are given."""
        scope, label = dict(scope), self.random.choice(list(_ALONG))
        ids = self.facts.values[label, "id"]
        first = self.random.randrange(len(ids) - 9)
        last = first + self.random.randint(1, 8)
        a, b = (
            f"({self._declare(scope, label)}:{label} {{id: '{ids[at][0]}'}})"
            for at in (first, last)
        )
        every = self.chance(0.5)
        path = self._declare(scope, "path" if every else "one of several")
        head, most = self.random.choice(["", ">"]), self.random.choice([2, 3])
        test = "x.tablets > 1" if label == "Sign" else "endNode(x).role = 'entry'"
        if self.chance(0.6):
            function = "allShortestPaths" if every else "shortestPath"
            text = f"{path} = {function}({a}-[:{_ALONG[label]}*..{most}]-{head}{b})"
            quantifier = self.random.choice(["all", "none"])
            text += self.perhaps(
                f" WHERE {quantifier}(x IN relationships({path}) WHERE {test})", 0.5
            )
        else:
            inside = f"x:{_ALONG[label]} WHERE {test}" if "x" not in scope else f":{_ALONG[label]}"
            scope.setdefault("x", "one of several")
            selector = "ALL SHORTEST" if every else "SHORTEST 1"
            text = f"{path} = {selector} {a}-[{inside}]-{head}{{1,{most}}}{b}"
            text += self.perhaps(f" WHERE length({path}) > 1", 0.3)
        kept = {name: type for name, type in scope.items() if type != "one of several"}
        length = self.expressions.name(scope)
        text += f" WITH {', '.join(kept)}, length({path}) AS {length}"
        return Drawn(text, kept | {length: "int"}, 5)

    def start(self, name):
        """A label, a number of rows, and a pattern that finds so many of its nodes."""
        label = self.random.choice(["Tablet", "Entry", "Numeral", "Sign"])
        ids = [each for each, _ in self.random.sample(self.facts.values[label, "id"], _FEW)]
        return label, _FEW, f"({name}:{label}) WHERE {name}.id IN {literal(ids)} MATCH ({name})"

    def _declare(self, scope, type):
        scope[name := self.expressions.name(scope)] = type
        return name

    def _start(self, scope, budget, named):
        label = self.random.choice([*self.facts.sizes, *["Numeral", "Entry", "Sign", "Tablet"] * 3])
        most = max(1, min(budget, _MOST_START_ROWS))
        name = self._declare(scope, label) if named else ""
        if self.facts.sizes[label] <= most and self.chance(0.7):
            return label, self.facts.sizes[label], f"({name}:{label})"
        while True:
            key, value, rows = self.expressions.held(label)
            if 0 < rows <= most and (rows > 2 or self.chance(0.1)):
                break
        written = self.expressions.constant(value)
        test = f"WHERE {name}.{key} = {written}" if named and self.chance(0.3) else ""
        return label, rows, f"({name}:{label} {test or f'{{{key}: {written}}}'})"

    def _node(self, label, scope, outer, named):
        same = [name for name, type in scope.items() if type == label]
        if same and self.chance(0.1):
            return f"({self.random.choice(same)})"
        name = self._declare(scope, label) if named and self.chance(0.8) else ""
        # A step may lead to several labels, so one that is not written must be the only one.
        labels = self.random.choice([f":{label}"] * 6 + [f":{label}|Note", f":{label}&!Note"])
        if "|" in labels or "&" in labels or self.chance(0.7):
            return f"({name}{labels}{self._test(name, label, outer)})"
        return f"({name}:{label})" if label in ("Numeral", "Tablet") and name else f"({name})"

    def _test(self, name, owner, outer):
        if not self.facts.properties[owner] or self.chance(0.9):
            return ""
        if name and self.chance(0.6):
            return f" WHERE {self.expressions.condition(outer | {name: owner})}"
        key, value, _ = self.expressions.held(owner)
        if self.chance(0.3):
            return f" {{{key}: {self.expressions.of(self.facts.properties[owner][key], outer, 0)}}}"
        return f" {{{key}: {self.expressions.constant(value)}}}"

    def _relationship(self, step, scope, outer, named, repeats, quantified):
        """The text forwards and backwards, and the rows that it makes of one."""
        type, outgoing, _, fan = step
        repeated = repeats and self.chance(0.6)
        name = ""
        if named and self.chance(0.5):
            name = self._declare(scope, f"[{type}]" if repeated else type)
        inside, after = f"{name}:{type}", ""
        if not repeated:
            inside += self.perhaps("|PER", 0.05) + self._test(name, type, outer)
        elif quantified:
            inside += self._test(name, type, outer)
            after = self.random.choice(["{1,2}", "{0,2}", "{2}", "{,1}"])
        else:
            inside += self.random.choice(["*1..2", "*0..1", "*2", "*..2", "*0..2"])
        ways = [f"-[{inside}]->{after}", f"<-[{inside}]-{after}"]
        if self.chance(0.2):
            ways = [f"-[{inside}]-{after}"] * 2
        elif after and not name and "WHERE" not in inside and self.chance(0.5):
            item = self._declare(scope, f"[{step.label}]")
            test = self.perhaps(f" WHERE {item}.id > 'M1'", 0.5)
            ways = [f" (({item}){way.removesuffix(after)}(){test}){after} " for way in ways]
        return (ways if outgoing else ways[::-1]), (2 * fan) ** 2 if repeated else fan
