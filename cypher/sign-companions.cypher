// A sign's companions, by entry or by tablet
//
// Plain counts, with variants merged or apart. Common signs come first whether or not they are
// drawn to this one; sign-pairs says which pairs are surprising.
//
// @purpose Signs in company
// @param sign: sign = M288 -- The sign
// @param within: entry|tablet = entry -- What the two signs must share
// @param merge_variants: bool = false -- Whether to treat every variant as its base sign
// @param limit: int = 25 -- The most rows

MATCH (asked:Sign {id: $sign})
MATCH (base:Sign {id: asked.base})<-[:VARIANT_OF*0..1]-(form:Sign)
WHERE $merge_variants OR form.id = $sign
MATCH (form)<-[:HAS_SIGN]-(entry:Entry)<-[:HAS_ENTRY]-(tablet:Tablet)
// @in WHERE tablet.id IN $selected
WITH base, tablet, collect(DISTINCT entry) AS own
UNWIND CASE $within WHEN 'entry' THEN own ELSE [(tablet)-[:HAS_ENTRY]->(e) | e] END AS entry
MATCH (entry)-[:HAS_SIGN]->(other:Sign)
WITH base, tablet, entry, CASE WHEN $merge_variants THEN other.base ELSE other.id END AS sign
WHERE sign <> CASE WHEN $merge_variants THEN base.id ELSE $sign END
RETURN sign, count(DISTINCT tablet) AS tablets, count(DISTINCT entry) AS entries,
       min(entry.id) AS example
ORDER BY tablets DESC, entries DESC, sign
LIMIT $limit
