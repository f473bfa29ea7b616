const CLAY = "#9a4a21";
const ALERT = "#1d5c8a";

Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
Chart.defaults.color = "#5f554b";
Chart.defaults.borderColor = "#eee6da";
Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;

const titled = (text) => ({ title: { display: true, text } });

function drawHistogram(canvas, { measure, bins, certain, inferred }) {
  new Chart(canvas, {
    type: "bar",
    data: {
      labels: bins,
      datasets: [
        { label: "Certain", data: certain, backgroundColor: CLAY },
        { label: "Inferred", data: inferred, backgroundColor: "#fff", borderColor: CLAY, borderWidth: 1 },
      ],
    },
    options: {
      maxBarThickness: 48,
      plugins: { legend: { align: "end", labels: { boxWidth: 12 } } },
      scales: {
        x: { stacked: true, grid: { display: false }, ...titled(`As a ${measure}, in N01`) },
        y: { stacked: true, ticks: { precision: 0 }, ...titled("Numerals") },
      },
    },
  });
}

function drawScatter(canvas, { ratio, pairs }) {
  const points = pairs
    .filter((pair) => pair.of_value && pair.per_value)
    .map((pair) => ({ x: pair.per_value, y: pair.of_value, holds: pair.holds, id: pair.of }));
  const xs = points.map((point) => point.x);
  const line = [Math.min(...xs) / 1.5, Math.max(...xs) * 1.5].map((x) => ({ x, y: x * ratio.value }));
  const axis = (sign) => ({
    type: "logarithmic",
    ticks: { callback: (value) => (/^(0\.0*)?[125]0*$/.test(String(value)) ? value : null) },
    ...titled(`${sign}, in N01`),
  });
  new Chart(canvas, {
    type: "scatter",
    data: {
      datasets: [
        { label: "Holds", data: points.filter((p) => p.holds), backgroundColor: CLAY, radius: 5 },
        {
          label: "Exception",
          data: points.filter((p) => !p.holds),
          pointStyle: "crossRot",
          borderColor: ALERT,
          borderWidth: 2.5,
          radius: 8,
        },
        { label: `Ratio ${ratio.exact}`, data: line, showLine: true, pointStyle: "line", radius: 0, borderColor: "#c9b9a4", borderWidth: 1.5 },
      ],
    },
    options: {
      plugins: {
        legend: { labels: { usePointStyle: true } },
        tooltip: { callbacks: { label: ({ raw }) => `${raw.id ?? "ratio"}: ${raw.y} to ${raw.x}` } },
      },
      scales: { x: axis(ratio.per), y: axis(ratio.of) },
    },
  });
}

for (const canvas of document.querySelectorAll("[data-histogram]")) {
  drawHistogram(canvas, JSON.parse(canvas.dataset.histogram));
}
for (const canvas of document.querySelectorAll("[data-scatter]")) {
  drawScatter(canvas, JSON.parse(canvas.dataset.scatter));
}
