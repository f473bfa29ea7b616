// Totals and runs of entries that come again on another tablet
//
// As when one tablet summarises another. The chance is that of this very total or run coming again
// by accident. Thousands were tried, so some must: q allows for that, and above 0.05 the link is
// only a place to look.
//
// @purpose Tablets that belong together
// @leads numeral again_at kind entries notation q
// @param tablet: tablet? = "" -- Only links with this tablet; empty for all
// @param limit: int = 50 -- The most rows

MATCH (a:Numeral)-[c:CARRIED_TO]->(b:Numeral)
WHERE $tablet IN ['', a.tablet, b.tablet]
// @in AND (a.tablet IN $selected OR b.tablet IN $selected)
RETURN a.id AS numeral, b.id AS again_at, c.kind AS kind, c.entries AS entries,
       a.object AS object, b.object AS object_again, a.notation AS notation,
       c.chance AS chance, c.q AS q
ORDER BY q, chance, numeral, again_at
LIMIT $limit
