// Each kind of chart as ECharts options, from its data and a palette.
const axis = (name, { quiet, rule }, more) => ({
  name,
  nameLocation: "middle",
  nameGap: 28,
  nameTextStyle: { color: quiet },
  axisLabel: { color: quiet },
  axisLine: { lineStyle: { color: quiet } },
  splitLine: { lineStyle: { color: rule } },
  ...more,
});

const framed = ({ quiet }) => ({
  grid: { top: 34, right: 16, bottom: 44, left: 48 },
  legend: { top: 0, right: 8, itemWidth: 14, itemHeight: 10, textStyle: { color: quiet } },
  tooltip: { renderMode: "richText" },
});

const CHARTS = {
  histogram: ({ measure, bins, certain, inferred }, palette) => {
    const bars = (name, data, color) => ({ name, data: data.map((count) => count || null), type: "bar", stack: "all", barMaxWidth: 48, itemStyle: { color, borderColor: palette.clay, borderWidth: 1 } });
    // An empty bar on top of each stack carries its total.
    const label = { show: true, position: "top", color: palette.ink, fontSize: 10, formatter: ({ dataIndex }) => certain[dataIndex] + inferred[dataIndex] || "" };
    const totals = { type: "bar", stack: "all", data: bins.map(() => 0), label, silent: true };
    return {
      ...framed(palette),
      grid: { ...framed(palette).grid, bottom: 62 },
      xAxis: axis(`As a ${measure}, in N01`, palette, { type: "category", data: bins, nameGap: 46, axisLabel: { color: palette.quiet, interval: 0, rotate: 45, fontSize: 10 } }),
      yAxis: axis("Numerals", palette, { minInterval: 1 }),
      series: [bars("Certain", certain, palette.clay), bars("Inferred", inferred, palette.card), totals],
    };
  },

  scatter: ({ ratio, pairs }, palette) => {
    const drawn = pairs.filter((pair) => pair.of_value && pair.per_value);
    const points = (holds) => drawn.filter((pair) => pair.holds === holds).map((pair) => ({ name: pair.of, value: [pair.per_value, pair.of_value] }));
    const xs = drawn.map((pair) => pair.per_value);
    const line = [Math.min(...xs), Math.max(...xs)].map((x) => [x, x * ratio.value]);
    return {
      ...framed(palette),
      xAxis: axis(`${ratio.per}, in N01`, palette, { type: "log" }),
      yAxis: axis(`${ratio.of}, in N01`, palette, { type: "log" }),
      series: [
        { name: "Holds", type: "scatter", data: points(true), color: palette.clay },
        { name: "Exception", type: "scatter", data: points(false), color: palette.blue, symbol: "triangle", symbolSize: 13 },
        { name: `Ratio ${ratio.exact}`, type: "line", data: line, color: palette.quiet, symbol: "none", lineStyle: { width: 1 }, z: 1 },
      ],
    };
  },

  intervals: ({ unit, rows, by }, palette) => {
    const names = rows.map((row) => (by === "goods" ? row.goods : `${row[by]}: ${row.goods}`));
    // A logarithmic axis has no zero, so an interval from zero starts at its edge.
    const positive = rows.flatMap((row) => [row.low, row.estimate, row.decided]).filter(Boolean);
    const least = 10 ** Math.floor(Math.log10(Math.min(...positive) / 1.5));
    const points = (figure) => rows.map((row, place) => (row[figure] ? [row[figure], place] : null));
    const ends = rows.flatMap((row, place) => [[Math.max(row.low, least), place], [row.high, place], null]);
    return {
      ...framed(palette),
      grid: { top: 34, right: 24, bottom: 44, left: by === "goods" ? 110 : 190 },
      xAxis: axis(`As a ${unit}, in N01, on a logarithmic scale`, palette, { type: "log", min: least, axisLabel: { color: palette.quiet, hideOverlap: true } }),
      yAxis: axis("", palette, { type: "category", inverse: true, data: names, axisLabel: { color: palette.ink, interval: 0, width: by === "goods" ? 100 : 180, overflow: "truncate", ellipsis: "…" } }),
      series: [
        { name: "90% interval", type: "line", data: ends, color: palette.clay, symbol: "rect", symbolSize: [2, 10], showAllSymbol: true },
        { name: "Estimate", type: "scatter", data: points("estimate"), color: palette.clay, symbolSize: 9, itemStyle: { opacity: 1 } },
        { name: "Decided", type: "scatter", data: points("decided"), color: palette.blue, symbol: "triangle", symbolSize: 8, symbolOffset: [0, 8] },
      ],
    };
  },

  verdict: ({ what, figures, most }, palette) => ({
    grid: { top: 8, right: 40, bottom: 44, left: 140 },
    xAxis: axis(what, palette, { max: most, axisLabel: { color: palette.quiet, hideOverlap: true } }),
    yAxis: axis("", palette, { type: "category", inverse: true, data: figures.map(([name]) => name), axisLabel: { color: palette.quiet, interval: 0 } }),
    series: {
      type: "bar",
      barMaxWidth: 40,
      label: { show: true, position: "right", color: palette.ink },
      data: figures.map(([, value], index) => ({ value, itemStyle: { color: index ? palette.card : palette.clay, borderColor: palette.clay } })),
    },
  }),

  network: ({ nodes, edges, focus }, palette) => {
    const node = ({ colour, image, ...rest }) => ({
      ...rest,
      itemStyle: { color: colour },
      label: { fontWeight: rest.id === focus ? "bold" : "normal" },
      ...(image && { symbol: `image://${image}`, symbolSize: focus ? 48 : 36 }),
    });
    const isCrowded = nodes.length > 40 || edges.length > 60;
    const lineOf = ({ isSure }) => (isSure ? { color: palette.clay, width: 2.5 } : { color: palette.quiet, type: focus ? "dashed" : "solid" });
    return {
      series: {
        type: "graph",
        top: 32,
        bottom: 44,
        left: 48,
        right: 48,
        preserveAspect: true,
        // The wheel should scroll a page that only has the network as an illustration.
        roam: !focus,
        symbolSize: 16,
        label: { show: true, position: "bottom", color: palette.ink, backgroundColor: palette.card, formatter: ({ data }) => data.name },
        ...(isCrowded && { labelLayout: { hideOverlap: true } }),
        edgeSymbol: ["none", "arrow"],
        edgeSymbolSize: 7,
        edgeLabel: { show: !focus && !isCrowded, fontSize: 10, color: palette.quiet, formatter: ({ data }) => data.name },
        autoCurveness: !focus,
        data: nodes.map(node),
        lineStyle: { opacity: 0.8 },
        links: edges.map((edge) => ({ ...edge, lineStyle: lineOf(edge) })),
      },
    };
  },
};
