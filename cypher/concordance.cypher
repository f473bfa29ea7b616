// Every line with a sequence of signs
//
// In the sequence, * is any one sign, readable or not, M387~* is M387 or any of its variants, and
// M362+* is any compound that starts with M362. After a merge, a sign is found as it is written and
// by its new name. `amount` is as written, and the figures are those of the line's first numeral.
// Where `decided` is false, `value` is only the likeliest of the alternatives.
//
// @purpose Signs in company
// @leads entry text amount value system damage decided
// @param signs: signs = "M124 * M288" -- The signs, in order
// @param offset: int = 0 -- Rows to pass over
// @param limit: int = 100 -- The most rows

WITH split($signs, ' ') AS wanted
UNWIND range(0, size(wanted) - 1) AS place
WITH size(wanted) AS length, place, wanted[place] AS name
WHERE name <> '*'
WITH length, place, CASE
  WHEN name ENDS WITH '~*' THEN COLLECT {
    MATCH (base:Sign {id: replace(name, '~*', '')})<-[:VARIANT_OF*0..1]-(s:Sign)
    WHERE s.base = base.id RETURN s }
  WHEN name ENDS WITH '+*' THEN COLLECT { MATCH (s:Sign) WHERE s.id STARTS WITH replace(name, '*', '') RETURN s }
  ELSE COLLECT { MATCH (s:Sign {id: name}) RETURN s } END AS forms
ORDER BY reduce(uses = 0, s IN forms | uses + s.count)
WITH length, collect({place: place, written: [s IN forms | s.id],
                      signs: [s IN forms | coalesce(s.merged_into, s.id)]}) AS slots
// The rarest sign says where the sequence would have to start.
UNWIND slots[0].signs AS sign
WITH DISTINCT length, slots, sign, slots[0].place AS place
MATCH (:Sign {id: sign})<-[use:HAS_SIGN]-(e:Entry)
WHERE use.position >= place
// @in AND e.tablet IN $selected
WITH length, slots, e, use.position - place AS start
WITH length, slots, e, start, split(e.sequence, ' ')[start..start + length] AS words
WHERE size(words) = length AND NOT '...' IN words AND NOT ',' IN words
  AND all(slot IN slots WHERE words[slot.place] IN slot.signs AND (slot.signs = slot.written OR EXISTS {
    (e)-[other:HAS_SIGN]->(s) WHERE other.position = start + slot.place
      AND (s.id IN slot.written OR other.written IN slot.written) }))
WITH e, collect(start) AS starts
ORDER BY e.tablet, e.position
SKIP $offset LIMIT $limit
OPTIONAL MATCH (e)-[:HAS_NUMERAL]->(n:Numeral {id: e.id + ':num'})
RETURN e.id AS entry, e.text AS text, n.notation AS notation, n.damage AS damage,
       n.exact AS value, n.system AS system, n.confidence AS confidence,
       n.value_confidence >= 0.8 AS decided, n.alternatives AS alternatives, n.basis AS basis,
       e.amount AS amount
ORDER BY e.tablet, e.position
