package band

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"

	"github.com/walshc-project/walshc/stdlib/estimate"
)

var costPlot = flag.String("cost-plot", "", "run TestErrorFallsWithCost in full, and draw it in this file")

func TestErrorFallsWithCost(t *testing.T) {
	methods := []estimate.Method{estimate.Shots, estimate.Iterative}
	epsilons, energies, runs := []float64{0.03, 0.001}, []float64{0.07, 0.31, 0.63, 0.86}, 4
	if *costPlot != "" {
		methods = estimate.Methods()
		epsilons, energies, runs = []float64{0.03, 0.01, 0.003, 0.001}, []float64{0.07, 0.19, 0.31, 0.42, 0.56, 0.63, 0.77, 0.86}, 4
	}
	samplers := map[float64]*sampler{}
	for _, share := range energies {
		samplers[share] = samplerOf(t, share, Options{})
	}
	var lines []any
	for _, method := range methods {
		var points plotter.XYs
		var logCosts, logErrors []float64
		for _, e := range epsilons {
			var sum trial
			for _, share := range energies {
				sum.run(t, samplers[share], share, estimate.Options{Method: method, Epsilon: e}, runs)
			}
			slices.Sort(sum.errors)
			point := plotter.XY{X: sum.preparations / sum.runs, Y: stat.Quantile(0.8, stat.Empirical, sum.errors, nil)}
			points, logCosts, logErrors = append(points, point), append(logCosts, math.Log(point.X)), append(logErrors, math.Log(point.Y))
		}
		_, slope := stat.LinearRegression(logCosts, logErrors, nil, false)
		if method == estimate.Shots && math.Abs(slope+0.5) > 0.15 || method != estimate.Shots && !(slope < -0.7) {
			t.Errorf("the error of %s goes as its cost to the power %.2f", method, slope)
		}
		lines = append(lines, fmt.Sprintf("%s, slope %.2f", method, slope), points)
	}
	if *costPlot != "" {
		drawCosts(t, lines)
	}
}

func drawCosts(t *testing.T, lines []any) {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "Preparations of the signal", "Error of the energy, 80th percentile"
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	}
	p.Legend.Top = true
	p.Add(plotter.NewGrid())
	if err := plotutil.AddLinePoints(p, lines...); err != nil {
		t.Fatal(err)
	}
	p.X.Min, p.Y.Min, p.Y.Max = 50, 1e-4, 0.03
	if err := p.Save(18*vg.Centimeter, 12*vg.Centimeter, *costPlot); err != nil {
		t.Fatal(err)
	}
}
