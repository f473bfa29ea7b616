// Whether a sign is counted or measured
//
// p_volume is the chance that an amount just after the sign is a volume. It is inferred; the
// other columns are its evidence. Volumes and counts are certain by their digits, and the
// arithmetic columns are ambiguous numerals that a total, sum, ratio or rate settles. A sign with
// many tablets and no volume is counted. One near a half often ends a name and follows its tablet.
//
// @purpose Counted or measured
// @leads sign p_volume tablets volume_tablets volumes counts
// @param sign: sign? = "" -- Only this sign; empty for all
// @param min_tablets: int = 1 -- The fewest tablets on which it has an amount
// @param limit: int = 50 -- The most rows

MATCH (s:Sign)
WHERE s.p_volume IS NOT NULL AND s.object_tablets >= $min_tablets AND $sign IN ['', s.id]
RETURN s.id AS sign, s.p_volume AS p_volume, s.object_tablets AS tablets,
       s.volume_tablets AS volume_tablets, s.volumes AS volumes, s.counts AS counts,
       s.arithmetic_volumes AS arithmetic_volumes, s.arithmetic_counts AS arithmetic_counts,
       s.witnesses_volume AS witnesses_volume, s.witnesses_count AS witnesses_count
ORDER BY tablets DESC, sign
LIMIT $limit
