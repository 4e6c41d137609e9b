package estimate

import (
	"cmp"
	"math"
	"slices"
)

// keptPeaks is how many of a survey's highest peaks are climbed.
const keptPeaks = 16

type peak struct{ theta, height float64 }

// curve is a function of θ from 0 to π/2 that has many peaks.
type curve struct {
	at func(theta float64) float64
	// spacing is that of the survey, and peaks are highest first.
	spacing float64
	peaks   []peak
}

// survey finds the peaks on a grid, and climbs the highest.
func survey(at func(float64) float64, points int) *curve {
	c := &curve{at: at, spacing: math.Pi / 2 / float64(points)}
	before, here := math.Inf(-1), at(0)
	for i := 0; i <= points; i++ {
		after := math.Inf(-1)
		if i < points {
			after = at(float64(i+1) * c.spacing)
		}
		if here > before && here >= after {
			c.peaks = append(c.peaks, peak{float64(i) * c.spacing, here})
		}
		before, here = here, after
	}
	highestFirst := func(a, b peak) int { return cmp.Compare(b.height, a.height) }
	slices.SortStableFunc(c.peaks, highestFirst)
	c.peaks = slices.Clone(c.peaks[:min(len(c.peaks), keptPeaks)])
	for i := range c.peaks {
		c.climb(&c.peaks[i])
	}
	slices.SortStableFunc(c.peaks, highestFirst)
	return c
}

func (c *curve) climb(p *peak) {
	for stride := c.spacing / 2; stride > c.spacing/(1<<16); stride /= 2 {
		for _, theta := range [2]float64{max(p.theta-stride, 0), min(p.theta+stride, math.Pi/2)} {
			if height := c.at(theta); height > p.height+1e-12 { // rounding must not move a peak off 0 or π/2
				*p = peak{theta, height}
			}
		}
	}
}

func (c *curve) top() peak { return c.peaks[0] }

// above returns the least and the greatest θ at which the curve passes a level, or a reversed range if there is none.
func (c *curve) above(level float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range c.peaks {
		if p.height > level {
			low, high = min(low, p.theta), max(high, p.theta)
		}
	}
	if low > high {
		return low, high
	}
	passes := func(theta float64) bool { return theta >= 0 && theta <= math.Pi/2 && c.at(theta) > level }
	leave := func(theta, stride float64) float64 {
		for passes(theta + stride) {
			theta += stride
		}
		return boundary(theta, theta+stride, passes)
	}
	return leave(low, -c.spacing), leave(high, c.spacing)
}
