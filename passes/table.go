package passes

import "slices"

// Pass is a row of the pass table.
type Pass struct {
	Name string
	Doc  string

	run func(*run) error
	// thorough passes leave nothing for a second run to do.
	thorough bool
	// after lists the passes whose first run must come before this one's last.
	after []order
}

type order struct {
	pass *Pass
	why  string
}

var (
	gatherPass = &Pass{
		Name: "gather-measures", run: once(gatherMeasures),
		Doc: "Moves final measurements to the end, when --keep-order has an earlier compile's permutation to undo before them.",
	}
	relabelPass = &Pass{
		Name: "relabel", run: once(relabel),
		Doc:   "Turns each swap, and three cx that make one, into a relabelling. With --keep-order, puts every qubit back.",
		after: []order{{gatherPass, "the swaps that restore the order must not follow a final measurement"}},
	}
	cancelPass = &Pass{
		Name: "cancel", run: once(cancel),
		Doc: "Cancels inverse gates and merges rotations, adjacent or across gates that commute with them.",
	}
	toffoliPass = &Pass{
		Name: "toffoli", run: pairToffolis,
		Doc:   "Writes Toffoli gates that share two operands, as a compute and uncompute pair does, in relative-phase forms whose phases cancel.",
		after: []order{{relabelPass, "a swap between two gates hides what they share"}},
	}
	prunePass = &Pass{
		Name: "prune", run: once(prune),
		Doc:   "Spends --tolerance on the smallest rotations that stand between two cx, which then cancel.",
		after: []order{{lowerPass, "it reads only cx and one-qubit gates"}},
	}
	splitPass = &Pass{
		Name: "split", run: split,
		Doc:   "Splits gates with many controls, and gates given by a matrix, into gates of the table, borrowing other qubits in whatever state they are.",
		after: []order{{cancelPass, "a pair of wide gates is easy to cancel only while it is whole"}},
	}
	lowerPass = &Pass{
		Name: "lower", run: once(lower), thorough: true,
		Doc:   "Expands each gate that the device lacks into cx and one-qubit gates.",
		after: []order{{splitPass, "only gates of the table have a definition"}, {relabelPass, "the swaps that restore the order may not be native"}},
	}
	fusePass = &Pass{
		Name: "fuse", run: piecewise(fuse), thorough: true,
		Doc: "Replaces a run of one-qubit gates by fewer native ones.",
	}
	resynthesisePass = &Pass{
		Name: "resynthesise", run: resynthesise,
		Doc: "Replaces a block of gates on two qubits by one with fewer two-qubit gates, and spends --tolerance on the blocks where it saves most.",
	}
	parityPass = &Pass{
		Name: "parity", run: shareParities,
		Doc:   "Writes dense layers of ZZ rotations, as in QAOA and the Fourier transform, as parity networks: about one cx for each rotation, or two on a line with the swaps included. It is kept only if the output is the better for it.",
		after: []order{{lowerPass, "it finds ZZ rotations as cx, rz, cx"}},
	}
	pauliPass = &Pass{
		Name: "pauli", run: resynthesisePaulis,
		Doc:   "Merges rotations about Pauli strings across the circuit, and finds fewer cx to carry them. It is kept only if the output has fewer two-qubit gates for it.",
		after: []order{{lowerPass, "it reads only cx, cz and one-qubit gates"}},
	}
	balancePass = &Pass{
		Name: "balance", run: balance,
		Doc:   "With --prefer depth, where all pairs are linked, writes ladders and fans of cx as trees of logarithmic depth.",
		after: []order{{lowerPass, "it reads only cx"}},
	}
	layoutPass = &Pass{
		Name: layoutName, run: layout,
		Doc:   "Puts each qubit on one of the device's: where no swap is needed if it finds such a place, and on good qubits and links.",
		after: []order{{lowerPass, "only gates on one or two qubits can be placed on links"}},
	}
	routePass = &Pass{
		Name: "route", run: insertSwaps,
		Doc:   "Adds swaps until every two-qubit gate is on a link. With --keep-order, brings every qubit back.",
		after: []order{{layoutPass, "swaps start from the initial layout"}},
	}
	pauliLinksPass = &Pass{
		Name: "pauli-links", run: resynthesiseOnLinks,
		Doc:   "Does the same as pauli after routing, in small windows and on the links that they already use, so that swaps merge with the gates around them.",
		after: []order{{routePass, "it keeps to the links that routing chose"}},
	}
	fitPass = &Pass{
		Name: "fit", run: fitTriples,
		Doc:   "Leaves cx out of blocks on three qubits, where one-qubit gates can be fitted numerically to make up for them.",
		after: []order{{pauliLinksPass, "its one-qubit gates are not Cliffords"}},
	}
	schedulePass = &Pass{
		Name: "schedule", run: schedule,
		Doc:   "With --prefer depth and at -O 3, reorders gates that commute so that more two-qubit gates run side by side.",
		after: []order{{routePass, "swaps change which gates wait for which"}},
	}
	entanglePass = &Pass{
		Name: "entangle", run: entangle,
		Doc:   "Writes cx with the device's own two-qubit gate, and turns gates round to follow one-way links.",
		after: []order{{lowerPass, "lowering leaves cx"}},
	}
	pulsesPass = &Pass{
		Name: "pulses", run: pulses,
		Doc:   "Writes one-qubit runs in the fewest of the device's own pulses: sx, prx, gpi and gpi2, or rx by the angles that it takes. Where it has no rz, carries turns about Z through diagonal gates.",
		after: []order{{entanglePass, "the gates around a native two-qubit gate belong to the runs"}},
	}
	rebasePass = &Pass{
		Name: "rebase", run: piecewise(rebase),
		Doc:   "Writes each one-qubit gate that the device lacks in native ones.",
		after: []order{{entanglePass, "the gates around a native two-qubit gate may not be native"}},
	}
	deferPass = &Pass{
		Name: "defer-measures", run: once(deferMeasures),
		Doc:   "Moves final measurements after all gates, for devices that need it.",
		after: []order{{rebasePass, "it may leave out barriers, which must bind every other pass"}},
	}
)

// stage is passes that repeat together until they change nothing, or for a level's number of rounds.
type stage struct {
	passes []*Pass
	from   Level
	rounds [4]int
	// optional stages count only if their first pass changes the circuit, and the output is then the better for it. They come before layout.
	optional bool
	// A quick optional stage is tried before the rest goes on without it, as what it finds can rule out later ones.
	quick bool
	// finishing stages come last, and leave every two-qubit gate as it is, so only the best candidate needs them.
	finishing bool
}

var (
	oneRound   = [4]int{1, 1, 1, 1}
	someRounds = [4]int{0, 1, 4, 32}
)

var pipeline = []stage{
	{passes: []*Pass{gatherPass}, from: O0, rounds: oneRound},
	{passes: []*Pass{cancelPass}, from: O1, rounds: oneRound},
	{passes: []*Pass{relabelPass}, from: O0, rounds: oneRound},
	{passes: []*Pass{toffoliPass}, from: O2, rounds: oneRound},
	{passes: []*Pass{splitPass, lowerPass}, from: O0, rounds: oneRound},
	{passes: []*Pass{prunePass}, from: O2, rounds: oneRound},
	{passes: []*Pass{cancelPass, relabelPass, lowerPass}, from: O2, rounds: someRounds},
	{passes: []*Pass{parityPass, lowerPass, cancelPass}, from: O2, rounds: oneRound, optional: true, quick: true},
	{passes: []*Pass{pauliPass, relabelPass, lowerPass}, from: O2, rounds: oneRound, optional: true},
	{passes: []*Pass{cancelPass, fusePass}, from: O1, rounds: someRounds},
	{passes: []*Pass{resynthesisePass, cancelPass, fusePass}, from: O2, rounds: someRounds},
	{passes: []*Pass{balancePass}, from: O1, rounds: oneRound},
	{passes: []*Pass{layoutPass, routePass, lowerPass}, from: O0, rounds: oneRound},
	{passes: []*Pass{cancelPass, fusePass}, from: O1, rounds: someRounds},
	{passes: []*Pass{resynthesisePass, cancelPass, fusePass}, from: O2, rounds: someRounds},
	{passes: []*Pass{pauliLinksPass, lowerPass, cancelPass, fusePass, resynthesisePass}, from: O3, rounds: oneRound},
	{passes: []*Pass{fitPass, cancelPass, fusePass, resynthesisePass}, from: O3, rounds: oneRound},
	{passes: []*Pass{schedulePass}, from: O1, rounds: oneRound},
	{passes: []*Pass{entanglePass}, from: O0, rounds: oneRound},
	{passes: []*Pass{fusePass, cancelPass}, from: O1, rounds: someRounds},
	{passes: []*Pass{pulsesPass}, from: O1, rounds: oneRound, finishing: true},
	{passes: []*Pass{rebasePass, deferPass}, from: O0, rounds: oneRound, finishing: true},
}

// placingStage and finishingStage say where in the pipeline those parts begin.
func placingStage() int {
	return slices.IndexFunc(pipeline, func(s stage) bool { return s.passes[0] == layoutPass })
}

func finishingStage() int {
	return slices.IndexFunc(pipeline, func(s stage) bool { return s.finishing })
}

// Table returns every pass, in the order of its first run.
func Table() []Pass {
	var table []Pass
	for _, s := range pipeline {
		for _, p := range s.passes {
			if !slices.ContainsFunc(table, func(row Pass) bool { return row.Name == p.Name }) {
				table = append(table, *p)
			}
		}
	}
	return table
}

// Passes returns the names of the level's passes in the order that they run.
// From [O2] on, neighbouring optimisations repeat while they find more.
func (l Level) Passes() []string {
	var names []string
	for _, s := range pipeline {
		for _, p := range s.passes {
			if l.orDefault() >= s.from {
				names = append(names, p.Name)
			}
		}
	}
	return names
}
