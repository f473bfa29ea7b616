// What broken amounts may have been
//
// If the total, ratio or rate holds: a row for each notation that some systems would give. Sure
// means one notation, by a rule that the rest of its tablet bears out; of the others, about two
// in five are wrong. No restoration is ever used as evidence.
//
// @purpose Arithmetic
// @param tablet: tablet? = "" -- Only this tablet; empty for all
// @param limit: int = 200 -- The most rows

MATCH (f:Finding {kind: 'lost-amount'})
WHERE f.sure IS NOT NULL AND $tablet IN ['', f.tablet]
// @in AND f.tablet IN $selected
UNWIND range(0, size(f.systems) - 1) AS i
WITH f, f.notations[i] AS notation, f.values[i] AS value, f.systems[i] AS system
ORDER BY system
WITH f, notation, value, collect(system) AS systems
RETURN f.target AS target, systems, value, notation, f.basis AS basis, f.source AS source,
       f.sure AS sure
ORDER BY sure DESC, f.id, systems[0]
LIMIT $limit
