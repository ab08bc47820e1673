import uPlot from "uplot";

const AXIS = {
  font: "13px Roboto, system-ui, sans-serif",
  stroke: "#000",
  grid: { stroke: "#dfe2e6", width: 1 },
  ticks: { show: false },
};

export interface PlotOptions {
  height: number;
  series: uPlot.Series[];
  xLabel(value: number): string;
  yLabel(value: number): string;
  xSteps?: number[];
  yRange(): uPlot.Range.MinMax;

  /** Draws over the series, in canvas pixels. */
  annotate(plot: uPlot): void;
}

/** A plot as wide as its parent. It is drawn only while it can be seen. */
export function makePlot(parent: HTMLElement, options: PlotOptions): (data: uPlot.AlignedData) => void {
  const { height, series, xLabel, yLabel, xSteps, yRange, annotate } = options;
  let latest: uPlot.AlignedData = [[], ...series.map(() => [])];
  const plot = new uPlot(
    {
      width: 300,
      height,
      padding: [10, 18, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false }, y: { range: yRange } },
      series: [{}, ...series],
      axes: [
        { ...AXIS, size: 26, gap: 2, space: 76, incrs: xSteps, values: (_, ticks) => ticks.map(xLabel) },
        { ...AXIS, size: 70, gap: 4, values: (_, ticks) => ticks.map(yLabel) },
      ],
      hooks: { draw: [annotate] },
    },
    latest,
    parent,
  );

  const draw = () => {
    if (parent.clientWidth === 0) return;
    if (parent.clientWidth !== plot.width) plot.setSize({ width: parent.clientWidth, height });
    plot.setData(latest);
  };
  new ResizeObserver(draw).observe(parent);
  return (data) => {
    latest = data;
    draw();
  };
}

/** Writes a symbol or a word at a point of the data. One that lies above or below the plot is put at its edge. */
export function write(plot: uPlot, text: string, x: number, y: number, colour: string): void {
  const { ctx, bbox } = plot;
  ctx.save();
  Object.assign(ctx, {
    font: `bold ${13 * devicePixelRatio}px Roboto, system-ui, sans-serif`,
    textAlign: "center",
    textBaseline: "middle",
  });
  ctx.fillStyle = colour;
  ctx.fillText(
    text,
    plot.valToPos(x, "x", true),
    Math.max(bbox.top, Math.min(bbox.top + bbox.height, plot.valToPos(y, "y", true))),
  );
  ctx.restore();
}
