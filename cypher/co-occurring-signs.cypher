// Signs that share entries with a sign
//
// The surest first. NPMI runs from -1 (never together) through 0 (chance) to 1 (always). q is the
// false-discovery rate, with each tablet counted once: trust a pair below 0.05.
//
// @purpose Signs in company
// @param sign: sign = M288 -- The sign
// @param min_tablets: int = 1 -- The fewest tablets on which they share an entry
// @param limit: int = 25 -- The most rows

MATCH (:Sign {id: $sign})-[c:CO_OCCURS]-(other:Sign)
WHERE c.tablets >= $min_tablets
RETURN other.id AS sign, c.entries AS entries, c.tablets AS tablets, c.npmi AS npmi, c.q AS q,
       c.example AS example
ORDER BY q, tablets DESC, npmi DESC, sign
LIMIT $limit
