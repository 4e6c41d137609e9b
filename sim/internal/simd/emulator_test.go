package simd

import (
	"fmt"
	"math"
	"math/bits"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unsafe"
)

// emulatedSet runs the multiplications of one extension from their assembly
// text, so that they are tested on any processor. The AVX2 ones, which also run
// for real, vouch for the emulator. An access outside the arguments panics.
func emulatedSet(t *testing.T, extension string) *Set {
	t.Helper()
	text, err := os.ReadFile("kernels_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	s := &Set{Name: "emulated " + extension}
	for targets := range MaxTargets + 1 {
		s.Shared[targets] = parseRoutine(string(text), fmt.Sprint("shared", targets, extension)).call
		s.PerLane[targets] = parseRoutine(string(text), fmt.Sprint("perLane", targets, extension)).call
	}
	return s
}

// operand is a constant, a register, or the memory at number + base + index*scale.
type operand struct {
	register, base, index string
	number, scale         int
}

type instruction struct {
	name     string
	operands []operand
}

type routine struct {
	frameBytes   int
	instructions []instruction
	labels       map[string]int
}

var addressForm = regexp.MustCompile(`^(?:\w+\+)?(-?\d*)\((\w+)\)(?:\((\w+)\*(\d)\))?$`)

func number(text string) int {
	n, err := strconv.ParseInt(text, 0, 0)
	if err != nil && text != "" {
		panic(err)
	}
	return int(n)
}

func parseOperand(text string) operand {
	if constant, isConstant := strings.CutPrefix(text, "$"); isConstant {
		return operand{number: number(constant)}
	}
	if parts := addressForm.FindStringSubmatch(text); parts != nil {
		return operand{number: number(parts[1]), base: parts[2], index: parts[3], scale: number(parts[4])}
	}
	return operand{register: text}
}

func parseRoutine(text, name string) *routine {
	_, text, _ = strings.Cut(text, "TEXT ·"+name+"(SB), NOSPLIT, $")
	text, _, _ = strings.Cut(text, "\tRET")
	head, body, _ := strings.Cut(text, "\n")
	frame, _, _ := strings.Cut(head, "-")
	r := &routine{frameBytes: number(frame), labels: map[string]int{}}
	for line := range strings.Lines(body) {
		words := strings.Fields(strings.ReplaceAll(line, ",", ""))
		if len(words) == 0 {
			continue
		}
		if label, isLabel := strings.CutSuffix(words[0], ":"); isLabel {
			r.labels[label] = len(r.instructions)
			continue
		}
		in := instruction{name: words[0]}
		for _, word := range words[1:] {
			in.operands = append(in.operands, parseOperand(word))
		}
		r.instructions = append(r.instructions, in)
	}
	return r
}

// processor has a region of memory for each argument. An address is a region's number and an offset in it.
type processor struct {
	regions  [][]int64
	integers map[string]int64
	vectors  map[string][]float64
	isZero   bool
}

const regionBits = 32

func (p *processor) addRegion(words []int64) int64 {
	p.regions = append(p.regions, words)
	return int64(len(p.regions)-1) << regionBits
}

func asWords[T any](first *T, count int) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(first)), count*int(unsafe.Sizeof(*first))/8)
}

func (p *processor) address(o operand) int64 {
	return int64(o.number) + p.integers[o.base] + p.integers[o.index]*int64(o.scale)
}

func (p *processor) memory(o operand) []int64 {
	address := p.address(o)
	if address%8 != 0 {
		panic("an address is within a word")
	}
	return p.regions[address>>regionBits][address&(1<<regionBits-1)/8:]
}

func (p *processor) integer(o operand) int64 {
	switch {
	case o.base != "":
		return p.memory(o)[0]
	case o.register != "":
		return p.integers[o.register]
	}
	return int64(o.number)
}

func (p *processor) setInteger(o operand, value int64) {
	if o.base != "" {
		p.memory(o)[0] = value
	} else {
		p.integers[o.register] = value
	}
}

func (p *processor) float(o operand, lane int) float64 {
	if o.base != "" {
		return math.Float64frombits(uint64(p.memory(o)[lane]))
	}
	return p.vectors[o.register][lane]
}

func (r *routine) call(tile, table []float64, w *Walk, ahead *Ahead) {
	p := processor{regions: [][]int64{nil}, vectors: map[string][]float64{}}
	arguments := []int64{
		0: p.addRegion(asWords(&tile[0], len(tile))), 3: p.addRegion(asWords(&table[0], len(table))),
		6: p.addRegion(asWords(w, 1)), 7: p.addRegion(asWords(ahead, 1)),
	}
	// A stack frame is aligned only to a word.
	p.integers = map[string]int64{"FP": p.addRegion(arguments), "SP": p.addRegion(make([]int64, 1+r.frameBytes/8)) + 8}
	for next := 0; next < len(r.instructions); {
		in := r.instructions[next]
		switch next++; {
		case in.name == "VZEROUPPER" || in.name == "PREFETCHT1":
		case in.name == "JNE":
			if !p.isZero {
				next = r.labels[in.operands[0].register]
			}
		case in.name[0] == 'V':
			p.runVector(in.name, in.operands)
		default:
			p.runInteger(in.name, in.operands[0], in.operands[len(in.operands)-1])
		}
	}
}

func (p *processor) runInteger(name string, from, to operand) {
	calculated := func(value int64) {
		p.setInteger(to, value)
		p.isZero = value == 0
	}
	switch name {
	case "MOVQ":
		p.setInteger(to, p.integer(from))
	case "CMOVQEQ":
		if p.isZero {
			p.setInteger(to, p.integer(from))
		}
	case "LEAQ":
		p.setInteger(to, p.address(from))
	case "CMPQ":
		p.isZero = p.integer(from) == p.integer(to)
	case "INCQ":
		calculated(p.integer(to) + 1)
	case "SUBQ":
		calculated(p.integer(to) - p.integer(from))
	case "ANDQ":
		calculated(p.integer(to) & p.integer(from))
	case "XORQ":
		calculated(p.integer(to) ^ p.integer(from))
	case "SHLQ":
		calculated(p.integer(to) << p.integer(from))
	case "TZCNTQ":
		calculated(int64(bits.TrailingZeros64(uint64(p.integer(from)))))
	default:
		panic("the emulator lacks " + name)
	}
}

func (p *processor) runVector(name string, o []operand) {
	to := o[len(o)-1]
	result := make([]float64, map[byte]int{'Y': 4, 'Z': 8}[(to.register + o[0].register)[0]])
	for lane := range result {
		switch name {
		case "VMOVUPD":
			result[lane] = p.float(o[0], lane)
		case "VBROADCASTSD":
			result[lane] = p.float(o[0], 0)
		case "VSUBPD":
			result[lane] = p.float(o[1], lane) - p.float(o[0], lane)
		case "VMULPD":
			result[lane] = p.float(o[1], lane) * p.float(o[0], lane)
		case "VFMADD231PD":
			result[lane] = math.FMA(p.float(o[1], lane), p.float(o[0], lane), p.float(to, lane))
		case "VFNMADD231PD":
			result[lane] = math.FMA(-p.float(o[1], lane), p.float(o[0], lane), p.float(to, lane))
		default:
			panic("the emulator lacks " + name)
		}
	}
	if to.base == "" {
		p.vectors[to.register] = result
		return
	}
	for lane, value := range result {
		p.memory(to)[lane] = int64(math.Float64bits(value))
	}
}
