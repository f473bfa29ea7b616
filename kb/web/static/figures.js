// Draws each figure, and writes it as a file with its title and credit.
const PRINT = { ink: "#2a231d", quiet: "#6b6055", rule: "#e6dccd", card: "#ffffff", clay: "#9a4a21", blue: "#1d5c8a" };
const WIDTH = 720;
const PNG_SCALE = 3;

function screenPalette() {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(Object.keys(PRINT).map((name) => [name, style.getPropertyValue(`--${name}`)]));
}

const optionsOf = ({ kind, data }, palette) => ({ animation: false, textStyle: { fontFamily: "sans-serif" }, ...CHARTS[kind](data, palette) });

function svgElement(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

function creditsOf(figure) {
  const drawings = figure.data.nodes?.some((node) => node.image) ? [document.getElementById("drawings")] : [];
  const lines = [...document.querySelectorAll("[data-caution]"), ...document.querySelectorAll("#place, #edition"), ...drawings];
  return lines.flatMap((each) => each.textContent.trim().match(/\S.{0,135}(?=\s|$)|\S{1,136}/g));
}

function asSvg(figure, height) {
  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: WIDTH, height });
  chart.setOption(optionsOf(figure, PRINT));
  const plot = new DOMParser().parseFromString(chart.renderToSVGString(), "image/svg+xml").documentElement;
  chart.dispose();
  plot.setAttribute("y", 36);
  const text = (words, y, size, fill) => svgElement("text", { x: 12, y, fill, "font-size": size, "font-family": "sans-serif" }, words);
  const credits = creditsOf(figure).map((line, index) => text(line, height + 54 + 12 * index, 9, PRINT.quiet));
  const whole = height + 52 + 12 * credits.length;
  const parts = [svgElement("rect", { width: WIDTH, height: whole, fill: PRINT.card }), text(figure.title, 24, 15, PRINT.ink), plot, ...credits];
  const svg = svgElement("svg", { width: WIDTH, height: whole, viewBox: `0 0 ${WIDTH} ${whole}` }, ...parts);
  return `data:image/svg+xml;charset=utf-8,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
}

async function asPng(svg) {
  const image = Object.assign(new Image(), { src: svg });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width * PNG_SCALE, height: image.height * PNG_SCALE });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL();
}

function drawFigure(element) {
  const figure = JSON.parse(element.dataset.chart);
  const plot = element.querySelector(".plot");
  const chart = echarts.init(plot, null, { renderer: "svg" });
  const draw = () => chart.setOption(optionsOf(figure, screenPalette()));
  draw();
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
  new ResizeObserver(() => chart.resize()).observe(plot); // also when its part of the page is unfolded
  chart.on("click", ({ data }) => data?.href && location.assign(data.href));
  for (const button of element.querySelectorAll("button")) {
    button.addEventListener("click", async () => {
      const svg = asSvg(figure, Math.round(plot.clientHeight * 1.2));
      const download = `${figure.title.match(/[\w~]+/g).join("-")}.${button.value}`;
      Object.assign(document.createElement("a"), { download, href: button.value === "svg" ? svg : await asPng(svg) }).click();
    });
  }
}

document.querySelectorAll("[data-chart]").forEach(drawFigure);
