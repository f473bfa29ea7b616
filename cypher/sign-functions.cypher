// Which signs are goods, holders or headers
//
// The function is inferred. Each figure counts tablets, and leaves out what an editor restored or
// queried: those where the sign is decided to be goods, is totalled, is part of a decided holder or
// is the header, and those where it ends or opens a line. `systems` are those that digits alone
// prove in its lines. `function-lines` lists the lines behind each figure.
//
// @purpose Signs in company
// @leads sign function goods_tablets total_tablets holder_tablets header_tablets assumed
// @opens function-lines
// @param sign: sign? = "" -- Only this sign; empty for all
// @param function: any|goods|holder|header|mixed|unknown = any -- Only signs with this function
// @param limit: int = 50 -- The most rows

MATCH (s:Sign)
WHERE $sign IN ['', s.id] AND $function IN ['any', s.function] AND s.merged_into IS NULL
  AND (s.count > 0 OR s.goods_lines IS NOT NULL)
WITH s ORDER BY s.tablets DESC, s.id LIMIT $limit
OPTIONAL MATCH (s)<-[h:HAS_SIGN]-(e:Entry)-[:HAS_NUMERAL]->(n:Numeral)
WHERE NOT (h.restored OR h.uncertain) AND e.correction IS NULL AND e.role <> 'edge'
WITH s, count(DISTINCT CASE WHEN n.object = s.id THEN e.tablet END) AS last_tablets,
     count(DISTINCT CASE WHEN h.position = 0 AND e.sequence <> s.id THEN e.tablet END) AS first_tablets,
     collect(DISTINCT CASE WHEN size(n.systems) = 1 AND n.damage IN ['none', 'start']
       AND NOT (n.restored OR n.uncertain) THEN n.systems[0] END) AS certain
ORDER BY s.tablets DESC, s.id
RETURN s.id AS sign, s.function AS function,
       size(coalesce(s.goods_lines, [])) AS goods_tablets,
       size(coalesce(s.total_lines, [])) AS total_tablets,
       size(coalesce(s.holder_lines, [])) AS holder_tablets,
       size(coalesce(s.header_lines, [])) AS header_tablets,
       last_tablets, first_tablets,
       [system IN ['B', 'C', 'D', 'S'] WHERE system IN certain] AS systems,
       s.function_assumed AS assumed
