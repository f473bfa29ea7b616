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
