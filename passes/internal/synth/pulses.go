package synth

import (
	"math"

	"github.com/walshc-project/walshc/ir"
)

// IsPulsed reports whether the only way to tilt a qubit is prx or gpi2: a pulse about an axis on the equator.
func (s *OneQubit) IsPulsed() bool {
	x, y, z := s.rotations[axisX] != ir.I, s.rotations[axisY] != ir.I, s.rotations[axisZ] != ir.I
	ordinary := s.has(ir.U) || x && y || z && (x || y || s.has(ir.SX) || s.has(ir.H))
	return !ordinary && (s.has(ir.PRX) || s.has(ir.GPI2))
}

// pulse turns by angle about the axis at an azimuth.
type pulse struct{ angle, azimuth float64 }

// train is pulses in time order, and then a turn about Z.
type train struct {
	pulses [3]pulse
	count  int
	z      float64
}

// trainOf takes one pulse, or at most two if only quarter and half turns are allowed.
func trainOf(q quaternion, anyAngle bool, slack float64) train {
	first, middle, last := q.euler(axisZ, axisY, slack)
	azimuth, z := math.Pi/2-first, tidy(first+last, slack)
	switch middle = tidy(middle, slack); {
	case middle == 0:
		return train{z: z}
	case middle == math.Pi:
		return train{[3]pulse{{math.Pi, azimuth + z/2}}, 1, 0}
	case anyAngle || middle == math.Pi/2:
		return train{[3]pulse{{middle, azimuth}}, 1, z}
	}
	if tidy(z-middle, slack) == 0 {
		first, middle = first+math.Pi, -middle
	}
	return train{[3]pulse{{math.Pi / 2, -first}, {math.Pi / 2, math.Pi - middle - first}}, 2, tidy(z+middle, slack)}
}

// absorbZ trades the turn about Z for a half turn, whose azimuth can hide it.
func (t *train) absorbZ() {
	first, second := t.pulses[0], t.pulses[1]
	t.pulses = [3]pulse{{math.Pi - first.angle, first.azimuth + math.Pi}, {math.Pi, first.azimuth + t.z/2}, {second.angle, second.azimuth + t.z}}
	t.count, t.z = max(t.count+1, 2), 0
}

// pulsed uses prx, or gpi and gpi2. With leaveZ it ends in an rz even where that is not native.
func (s *OneQubit) pulsed(dst *Sequence, q quaternion, slack float64, leaveZ bool) bool {
	if !s.has(ir.PRX) && !s.has(ir.GPI2) {
		return false
	}
	z := s.rotations[axisZ]
	if leaveZ {
		z = ir.RZ
	}
	for _, anyAngle := range [...]bool{s.has(ir.PRX), false} {
		t := trainOf(q, anyAngle, slack)
		if t.z != 0 && z == ir.I {
			t.absorbZ()
		}
		*dst = Sequence{}
		for _, p := range t.pulses[:t.count] {
			switch azimuth := tidy(p.azimuth, slack); {
			case s.has(ir.PRX):
				dst.add(ir.PRX, p.angle, azimuth)
			case p.angle == math.Pi/2:
				dst.add(ir.GPI2, azimuth)
			case s.has(ir.GPI):
				dst.add(ir.GPI, azimuth)
			default:
				dst.add(ir.GPI2, azimuth)
				dst.add(ir.GPI2, azimuth)
			}
		}
		dst.turn(z, t.z, slack)
		if s.fit(dst, slack) {
			return true
		}
	}
	return false
}

// SynthesiseLeavingZ is [OneQubit.Synthesise] for a device that [OneQubit.IsPulsed].
// It saves a pulse by ending in an rz, for the caller to be rid of.
func (s *OneQubit) SynthesiseLeavingZ(m Matrix2, slack float64, limit int) (sequence Sequence, ok bool) {
	q, _ := m.split()
	ok = s.pulsed(&sequence, q, slack, true) && s.measure(&sequence, m, limit)
	return sequence, ok
}

// LastZ returns the angle of the rz that ends the sequence, or 0.
func (q *Sequence) LastZ() float64 {
	if q.Len == 0 || q.steps[q.Len-1].gate != ir.RZ {
		return 0
	}
	return q.steps[q.Len-1].angles[0]
}
