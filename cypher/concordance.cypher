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
WITH wanted, [i IN range(0, size(wanted) - 1) WHERE wanted[i] <> '*'] AS named
UNWIND named AS slot
WITH size(wanted) AS length, size(named) AS needed, slot, wanted[slot] AS name
UNWIND CASE WHEN name ENDS WITH '*' THEN COLLECT {
  MATCH (form:Sign)
  WHERE name = form.base + '~*' OR (name ENDS WITH '+*' AND form.id STARTS WITH replace(name, '*', ''))
  RETURN form.id
} ELSE [name] END AS id
MATCH (form:Sign {id: id})
WITH length, needed, slot, form.id AS form, coalesce(form.merged_into, form.id) AS sign
MATCH (:Sign {id: sign})<-[use:HAS_SIGN]-(e:Entry)
WHERE (form = sign OR form = use.written)
// @in AND e.tablet IN $selected
// Each sign says where the sequence would have to start, and all must agree.
WITH length, needed, e, use.position - slot AS start, count(DISTINCT slot) AS agreeing
WHERE agreeing = needed AND (needed = length OR start >= 0
  AND size([each IN split(e.sequence, ' ')[start..start + length] WHERE NOT each IN ['...', ',']]) = length)
WITH e, collect(start) AS starts
ORDER BY e.tablet, e.position
SKIP $offset LIMIT $limit
OPTIONAL MATCH (e)-[:HAS_NUMERAL]->(n:Numeral {id: e.id + ':num'})
RETURN e.id AS entry, e.text AS text, n.notation AS notation, n.damage AS damage,
       n.exact AS value, n.system AS system, n.confidence AS confidence,
       n.value_confidence >= 0.8 AS decided, n.alternatives AS alternatives, n.basis AS basis,
       e.amount AS amount
ORDER BY e.tablet, e.position
