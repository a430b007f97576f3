// The globals that index.html's two library scripts define.
declare const d3: typeof import("d3");
declare const uPlot: typeof import("uplot");
