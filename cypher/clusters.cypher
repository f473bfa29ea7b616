// Tablets that are alike in their contents
//
// A cluster is a proposal for a dossier, named by what marks it. Its number holds only until the
// tablets or merges change, so cite its tablets. `kb dossier 'cluster 4'` shows one.
//
// @purpose Tablets that belong together
// @param limit: int = 100 -- The most rows

MATCH (t:Tablet)
WHERE t.cluster IS NOT NULL
// @in AND t.id IN $selected
RETURN t.cluster AS cluster, t.cluster_name AS name, count(*) AS tablets,
       count(CASE WHEN t.sealed THEN 1 END) AS sealed, min(t.id) AS example
ORDER BY cluster
LIMIT $limit
