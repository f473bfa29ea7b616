// Signs by find site
//
// Needs a catalogue: load one with --catalog. Nearly all tablets are from Susa, so a sign's
// absence elsewhere means little.
//
// @purpose Signs in company
// @needs Tablet.provenience -- No tablet has a find site. Load a catalogue with `kb load --catalog`.
// @param site: text = "" -- Part of a site's name; empty for all
// @param limit: int = 50 -- The most rows

MATCH (t:Tablet)
WHERE t.provenience IS NOT NULL AND toLower(t.provenience) CONTAINS toLower($site)
// @in AND t.id IN $selected
WITH t.provenience AS site, collect(t) AS found
UNWIND found AS t
WITH site, size(found) AS site_tablets, t
UNWIND t.signs AS sign
WITH site, site_tablets, sign, count(*) AS tablets, min(t.id) AS example
RETURN site, sign, tablets, site_tablets, example
ORDER BY tablets DESC, site, sign
LIMIT $limit
