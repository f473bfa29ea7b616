// Every line with a sequence of signs
//
// In the sequence, * is any one sign, readable or not, M387~* is M387 or any of its variants, and
// M362+* is any compound that starts with M362. `amount` is as written, and the figures are those
// of the line's first numeral. Where `decided` is false, `value` is only the likeliest of the
// alternatives.
//
// @purpose Signs in company
// @param signs: signs = "M124 * M288" -- The signs, in order
// @param offset: int = 0 -- Rows to pass over
// @param limit: int = 100 -- The most rows

WITH split($signs, ' ') AS wanted
WITH wanted, head([i IN range(0, size(wanted) - 1) WHERE wanted[i] <> '*']) AS lead
MATCH (form:Sign)
WHERE wanted[lead] IN [form.id, form.base + '~*']
  OR (wanted[lead] ENDS WITH '+*' AND form.id STARTS WITH replace(wanted[lead], '*', ''))
MATCH (form)<-[use:HAS_SIGN]-(e:Entry)
// @in WHERE e.tablet IN $selected
WITH wanted, e, split(e.sequence, ' ') AS written, use.position - lead AS start
WHERE start >= 0 AND start + size(wanted) <= size(written)
  AND all(i IN range(0, size(wanted) - 1) WHERE
    wanted[i] = written[start + i]
    OR (wanted[i] = '*' AND written[start + i] <> '...')
    OR (wanted[i] ENDS WITH '+*' AND written[start + i] STARTS WITH replace(wanted[i], '*', ''))
    OR wanted[i] = reduce(base = '', part IN split(written[start + i], '+') |
         base + CASE base WHEN '' THEN '' ELSE '+' END + split(split(part, '~')[0], '@')[0]) + '~*')
WITH DISTINCT e
ORDER BY e.tablet, e.position
SKIP $offset LIMIT $limit
OPTIONAL MATCH (e)-[:HAS_NUMERAL]->(n:Numeral {id: e.id + ':num'})
RETURN e.id AS entry, e.text AS text, n.notation AS notation, n.damage AS damage,
       n.exact AS value, n.system AS system, n.confidence AS confidence,
       n.value_confidence >= 0.8 AS decided, n.alternatives AS alternatives, n.basis AS basis,
       e.amount AS amount
ORDER BY e.tablet, e.position
