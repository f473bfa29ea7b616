// Runs before Neo4j Browser reads its storage. The visitor's own favourites and styles stay.
function startWith({ favourites, style }) {
  const folder = { id: "proto-elamite-kb", name: "Proto-Elamite questions" };
  const update = (key, empty, change) => {
    const stored = JSON.parse(localStorage.getItem(`neo4j.${key}`)) ?? empty;
    localStorage.setItem(`neo4j.${key}`, JSON.stringify(change(stored)));
  };
  const adding = (ours) => (stored) => [
    ...stored,
    ...ours.filter(({ id }) => !stored.some((each) => each.id === id)),
  ];
  const documents = Object.entries(favourites).map(([name, content]) => ({
    id: `${folder.id}/${name}`,
    folder: folder.id,
    content,
    given: content,
  }));
  // One that the visitor has not edited gives way to that of this release.
  const edited = (stored) => stored.filter((each) => each.content !== each.given);

  update("folders", [], adding([folder]));
  update("documents", [], (stored) => adding(documents)(edited(stored)));
  update("grass", {}, (stored) => ({ ...style, ...stored }));
}
