// Volumes for each thing counted
//
// A run sets a volume of the sign against the whole run of counts before it. A conversion
// is what one of the sign holds, if a total in grain is for counted goods. q is the false-discovery
// rate. Chance could explain an undecided rate, and it weighs on no label. over_runs lists the
// tablets where it holds for several counts together.
//
// @purpose Arithmetic
// @leads id kind sign rate verdict holds_on tried_on q claim
// @param kind: all|run|conversion = all -- The kind of rate
// @param sign: sign? = "" -- Only rates of this sign; empty for all

MATCH (r:Rate)
MATCH (r)-[shown:SHOWN_BY]->(n)
WHERE shown.side = 'count'
WITH r, n.tablet AS tablet, shown.place AS place, count(*) AS counts
WITH r, tablet, max(counts) AS longest
ORDER BY tablet
WITH r, collect(tablet) AS tablets, collect(CASE WHEN longest > 1 THEN tablet END) AS over_runs
// @found rates: UNWIND $found AS r WITH r, r.on AS tablets, r.over_runs AS over_runs
WHERE $kind IN ['all', r.kind] AND $sign IN ['', r.sign]
RETURN r.id AS id, r.kind AS kind, r.sign AS sign, r.exact AS rate,
       CASE WHEN r.supported THEN 'supported' ELSE 'undecided' END AS verdict, r.q AS q,
       r.tablets AS holds_on, r.tablets_tried AS tried_on, over_runs, tablets,
       r.expected AS expected, r.p AS p,
       r.sign + CASE r.kind WHEN 'run' THEN ' per run is ' ELSE ' holds ' END + r.exact AS claim
ORDER BY q, p, holds_on DESC, id
