// Runs in a report, after Chart.js. It draws each canvas from its data-chart attribute, in the theme's colours.
const dark = matchMedia('(prefers-color-scheme: dark)');

function drawCharts() {
  const style = getComputedStyle(document.body);
  const colourOf = (property) => style.getPropertyValue(property);
  const withColours = (key, value) => {
    if (!/color$/i.test(key)) return value;
    return Array.isArray(value) ? value.map(colourOf) : colourOf(value);
  };

  Chart.defaults.set({
    animation: false,
    maintainAspectRatio: false,
    color: colourOf('--muted'),
    borderColor: colourOf('--rule'),
    font: { family: style.fontFamily, size: 12 },
  });
  Chart.defaults.set('plugins.legend', {
    position: 'bottom',
    labels: { boxHeight: 0, boxWidth: 26, filter: ({ text }) => text !== undefined },
  });
  for (const canvas of document.querySelectorAll('canvas[data-chart]')) {
    Chart.getChart(canvas)?.destroy();
    new Chart(canvas, JSON.parse(canvas.dataset.chart, withColours));
  }
}

drawCharts();
dark.addEventListener('change', drawCharts);
