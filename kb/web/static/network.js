const NODE_COLOURS = { Sign: "#9a4a21", Tablet: "#1d5c8a", Entry: "#7d9ab0", Numeral: "#4c7a4c", Ratio: "#b58a2a" };

const NETWORK_STYLE = [
  {
    selector: "node",
    style: {
      label: "data(name)",
      "background-color": (node) => NODE_COLOURS[node.data("kind")] ?? "#8c8177",
      width: 18,
      height: 18,
      "font-size": 12,
      color: "#2a231d",
      "text-valign": "bottom",
      "text-margin-y": 3,
      "text-outline-color": "#fff",
      "text-outline-width": 2,
    },
  },
  {
    selector: "node[image]",
    style: {
      shape: "round-rectangle",
      width: 34,
      height: 34,
      "background-color": "#fff",
      "background-image": "data(image)",
      "background-fit": "contain",
      "border-width": 1,
      "border-color": "#c9b9a4",
    },
  },
  { selector: "node[?focus]", style: { "font-weight": "bold", "border-width": 3, "border-color": "#9a4a21" } },
  { selector: "edge", style: { width: 1, "line-color": "#c9b9a4", "curve-style": "bezier" } },
  { selector: "edge[q]", style: { "line-style": "dashed" } },
  { selector: "edge[?sure]", style: { "line-style": "solid", width: 2.5, "line-color": "#9a4a21" } },
  {
    selector: "edge[?aside]",
    style: { "curve-style": "unbundled-bezier", "control-point-distances": 70, width: 1.5, "line-color": "#7d9ab0" },
  },
  {
    selector: "edge[name]",
    style: {
      label: "data(name)",
      "font-size": 8,
      color: "#5f554b",
      "text-rotation": "autorotate",
      "text-margin-y": -6,
      "target-arrow-shape": "triangle",
      "target-arrow-color": "#c9b9a4",
    },
  },
];

for (const container of document.querySelectorAll("[data-network]")) {
  const { nodes, edges } = JSON.parse(container.dataset.network);
  const hasFocus = nodes.some((node) => node.focus);
  const network = cytoscape({
    container,
    elements: [...nodes, ...edges].map((data) => ({ data })),
    style: NETWORK_STYLE,
    layout: hasFocus
      ? { name: "concentric", concentric: (node) => Number(node.data("focus")), levelWidth: () => 1, minNodeSpacing: 36, padding: 12 }
      : { name: "cose", animate: false, nodeDimensionsIncludeLabels: true, idealEdgeLength: () => 50 },
    maxZoom: 1.6,
    // The wheel should scroll a page that only has the network as an illustration.
    userZoomingEnabled: !hasFocus,
  });
  network.on("tap", "node", ({ target }) => target.data("href") && location.assign(target.data("href")));
  container.dataset.drawn = network.nodes().length;
}
