package results

import (
	"slices"
	"strings"
)

// flipsPrefix starts the name of the bits that twirling has flipped in a register.
const flipsPrefix = "measurement_flips."

// readExecutor reads the reply to a job of IBM's executor, through which its client runs a sampler.
func readExecutor(n node) (all []*Result, err error) {
	version, _ := n.key("schema_version").value.(string)
	major, _, _ := strings.Cut(version, ".")
	if !slices.Contains([]string{"v0", "v1", "v2"}, major) {
		return nil, n.key("schema_version").errorf("this version of IBM's result is not read").
			WithHint("save job.result() with qiskit-ibm-runtime's RuntimeEncoder instead")
	}
	for i := range max(n.key("data").length(), 1) {
		item := n.key("data").item(i)
		r := &Result{Counts: map[int]int{}, place: item}
		if err := readItem(item.key("results"), major == "v2", r); err != nil {
			return nil, err
		}
		all = append(all, r)
	}
	return all, nil
}

func readItem(tensors node, isCompressed bool, r *Result) error {
	r.Registers = slices.DeleteFunc(tensors.keys(), func(name string) bool { return strings.HasPrefix(name, flipsPrefix) })
	if len(r.Registers) == 0 {
		return tensors.errorf("the result has no measured register")
	} else if len(r.Registers) > 1 {
		return nil
	}
	shots, width, err := readRows(tensors.key(r.Registers[0]), isCompressed)
	if err != nil {
		return err
	}
	// Each randomization has one row of flips, for a run of shots.
	flips := []int{0}
	if name := flipsPrefix + r.Registers[0]; tensors.has(name) {
		var flipsWidth int
		if flips, flipsWidth, err = readRows(tensors.key(name), isCompressed); err != nil {
			return err
		}
		if flipsWidth != width || len(shots)%len(flips) != 0 {
			return tensors.key(name).errorf("these flips do not have the shape of the shots")
		}
	}
	r.Bits = width
	for i, outcome := range shots {
		r.Counts[outcome^flips[i/(len(shots)/len(flips))]]++
	}
	return nil
}

// readRows reads a tensor of bits, packed from the least significant, as a number for each row of its last axis.
func readRows(tensor node, isCompressed bool) (rows []int, width int, err error) {
	shape := tensor.key("shape")
	if tensor.key("dtype").value != "bool" || shape.length() < 2 {
		return nil, 0, tensor.errorf("this is not a table of measured bits").WithHint("give the result of a sampler")
	}
	size := 1
	for i := range shape.length() {
		if width, err = shape.item(i).whole("a length", mostShotBits/max(size, 1)); err != nil {
			return nil, 0, err
		}
		size *= width
	}
	packed, err := unpack(tensor.key("data"), isCompressed)
	if err != nil {
		return nil, 0, err
	}
	if size == 0 || width > mostBits || len(packed) != (size+7)/8 {
		return nil, 0, shape.errorf("this is not the shape of %d bytes of shots, each of at most %d bits", len(packed), mostBits)
	}
	rows = make([]int, size/width)
	for i := range size {
		rows[i/width] |= int(packed[i/8]>>(i%8)&1) << (i % width)
	}
	return rows, width, nil
}
