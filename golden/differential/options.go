package main

import (
	"math/rand/v2"

	"github.com/walshc-project/walshc/backends"
	"github.com/walshc-project/walshc/passes"
)

type destination struct {
	name    string
	options backends.Options
}

// destinations are every built-in target, and the formats and overrides that none of those reaches.
func destinations() (all []destination) {
	for _, target := range backends.Targets() {
		all = append(all, destination{target.Name, backends.Options{Target: target.Name}})
	}
	return append(all,
		destination{"qasm2", backends.Options{Format: backends.QASM2}},
		destination{"keep", backends.Options{Basis: []string{"keep"}}},
		destination{"fractional", backends.Options{Target: "ibm-heron", Fractional: true}},
		destination{"rigetti in quil", backends.Options{Target: "rigetti-cepheus", Format: backends.Quil}},
		destination{"one-way ring", backends.Options{Coupling: "0>1,1>2,3>2,3>4,4>5,0>5"}},
		destination{"grid", backends.Options{Coupling: "grid:2x3", Basis: []string{"rz", "sx", "x", "cz"}}},
	)
}

// optionsOf takes destinations and levels in turn, so that any run of seeds covers them evenly.
func optionsOf(seed uint64, draw *rand.Rand) destination {
	all := destinations()
	d := all[seed%uint64(len(all))]
	o := &d.options
	o.Level = []passes.Level{passes.O0, passes.O1, passes.O2, passes.O3}[seed/uint64(len(all))%4]
	o.Seed, o.Threads = seed, 1
	o.KeepOrder = draw.IntN(4) == 0
	o.Tolerance = []float64{1e-9, 1e-9, 1e-6, 1e-3}[draw.IntN(4)]
	return d
}
