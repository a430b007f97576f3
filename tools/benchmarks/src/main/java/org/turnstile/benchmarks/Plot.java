package org.turnstile.benchmarks;

import java.awt.Color;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A chart of lines and points, written as PNG without a display. Values that are not finite are left out. */
public final class Plot {
    /** The Okabe-Ito colours, which stay distinct for colour-blind readers. */
    private static final int[] COLOURS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000};

    private final XYChart chart;

    public Plot(String title, String xAxis, String yAxis) {
        chart = new XYChartBuilder()
                .width(800)
                .height(480)
                .title(title)
                .xAxisTitle(xAxis)
                .yAxisTitle(yAxis)
                .build();
        chart.getStyler()
                .setLegendPosition(Styler.LegendPosition.OutsideE)
                .setChartBackgroundColor(Color.WHITE)
                .setSeriesColors(Arrays.stream(COLOURS).mapToObj(Color::new).toArray(Color[]::new));
    }

    public Plot logarithmicX() {
        chart.getStyler().setXAxisLogarithmic(true);
        return this;
    }

    public Plot logarithmicY() {
        chart.getStyler().setYAxisLogarithmic(true);
        return this;
    }

    public Plot line(String name, double[] x, double[] y) {
        return series(name, x, y, XYSeries.XYSeriesRenderStyle.Line);
    }

    public Plot points(String name, double[] x, double[] y) {
        return series(name, x, y, XYSeries.XYSeriesRenderStyle.Scatter);
    }

    /** Creates the file's folder if it is missing. */
    public void save(Path png) throws IOException {
        Files.createDirectories(png.toAbsolutePath().getParent());
        try (OutputStream out = Files.newOutputStream(png)) {
            BitmapEncoder.saveBitmap(chart, out, BitmapEncoder.BitmapFormat.PNG);
        }
    }

    private Plot series(String name, double[] x, double[] y, XYSeries.XYSeriesRenderStyle style) {
        if (x.length != y.length) {
            throw new IllegalArgumentException(name + " has " + x.length + " x values and " + y.length + " y values");
        }
        int[] finite = IntStream.range(0, x.length)
                .filter(i -> Double.isFinite(x[i]) && Double.isFinite(y[i]))
                .toArray();
        if (finite.length > 0) {
            XYSeries series = chart.addSeries(name, pick(x, finite), pick(y, finite));
            series.setXYSeriesRenderStyle(style);
            if (style == XYSeries.XYSeriesRenderStyle.Line) {
                series.setMarker(SeriesMarkers.NONE);
            }
        }
        return this;
    }

    private static double[] pick(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(i -> values[i]).toArray();
    }
}
