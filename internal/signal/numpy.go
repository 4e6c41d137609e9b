package signal

import (
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

var (
	numpyType  = pattern(`['"]descr['"]\s*:\s*['"]([<>|=])(f[248]|[iu][1248]|b1|c8|c16)['"]`)
	numpyOrder = pattern(`['"]fortran_order['"]\s*:\s*(True|False)`)
	numpyShape = pattern(`['"]shape['"]\s*:\s*\(([\d,\sL]*)\)`)
)

// array is the layout of a .npy file, as numpy.lib.format describes it.
type array struct {
	data          []byte
	start, size   int
	kind          byte
	order         binary.ByteOrder
	rows, columns int
	byColumn      bool
}

func decodeNumPy(s *Signal, data []byte, o Options) error {
	a, err := s.readArrayHeader(data)
	if err != nil {
		return err
	}
	if o.Grid && a.rows > 1 && a.columns > 1 {
		s.Width = a.columns
		s.Samples, s.Imaginary, err = a.load(s, a.rows*a.columns, func(i int) (int, int) { return i / a.columns, i % a.columns })
		return err
	}
	// The longer side is time.
	columns := make([]column, min(a.rows, a.columns))
	for k := range columns {
		columns[k].load = func() ([]float64, []float64, error) {
			if a.rows < a.columns {
				return a.load(s, a.columns, func(i int) (int, int) { return k, i })
			}
			return a.load(s, a.rows, func(i int) (int, int) { return i, k })
		}
	}
	if len(columns) == 2 {
		ticks, _, err := columns[0].load()
		columns[0].isAside = err == nil && len(ticks) > 2 && firstUneven(ticks) < 0
	}
	return s.choose(columns, o)
}

func (s *Signal) readArrayHeader(data []byte) (*array, error) {
	const versionAt, lengthAt, shortest = 6, 8, 12
	if len(data) < shortest {
		return nil, s.errorAt(len(data), "signal-truncated", "the file ends within its NumPy header")
	}
	from, length := lengthAt+2, uint64(binary.LittleEndian.Uint16(data[lengthAt:]))
	if version := data[versionAt]; version < 1 || version > 3 {
		return nil, s.errorAt(versionAt, "signal-format", "version %d of the NumPy format is not read", version)
	} else if version > 1 {
		from, length = lengthAt+4, uint64(binary.LittleEndian.Uint32(data[lengthAt:]))
	}
	if length > uint64(len(data)-from) {
		return nil, s.errorAt(lengthAt, "signal-truncated", "the NumPy header declares %d bytes, but %d follow", length, len(data)-from)
	}
	a := &array{data: data, start: from + int(length), order: binary.LittleEndian}
	header := string(data[from:a.start])
	element, order, shape := numpyType().FindStringSubmatch(header), numpyOrder().FindStringSubmatch(header), numpyShape().FindStringSubmatch(header)
	if element == nil || order == nil || shape == nil {
		return nil, s.errorAt(from, "signal-format", "the header does not describe an array of plain numbers: %s", strings.TrimSpace(header)).
			WithHint("save it with numpy.save(path, array.astype(float))")
	}
	a.kind, a.byColumn = element[2][0], order[1] == "True"
	a.size, _ = strconv.Atoi(element[2][1:])
	if element[1] == ">" {
		a.order = binary.BigEndian
	}
	var sides []int
	declared := big.NewInt(int64(a.size))
	for _, digits := range strings.FieldsFunc(shape[1], func(r rune) bool { return r < '0' || r > '9' }) {
		side, _ := strconv.Atoi(digits) // the largest int if out of range, which no file holds
		if side != 1 {
			sides = append(sides, side)
		}
		if len(sides) > 2 {
			return nil, s.errorAt(from, "signal-format", "the shape (%s) has more than two dimensions", shape[1])
		}
		declared.Mul(declared, big.NewInt(int64(side)))
	}
	if held := len(data) - a.start; declared.Cmp(big.NewInt(int64(held))) != 0 {
		return nil, s.errorAt(a.start, "signal-truncated", "the shape (%s) takes %v bytes, but %d follow", shape[1], declared, held)
	}
	sides = slices.Concat(sides, []int{1, 1})
	a.rows, a.columns = sides[0], sides[1]
	return a, nil
}

func (a *array) load(s *Signal, count int, place func(i int) (row, column int)) (samples, imaginary []float64, err error) {
	offset := func(i int) int {
		row, column := place(i)
		if a.byColumn {
			return a.start + (column*a.rows+row)*a.size
		}
		return a.start + (row*a.columns+column)*a.size
	}
	if samples, err = s.gather(count, offset, a.number); err != nil || a.kind != 'c' {
		return samples, nil, err
	}
	imaginary, err = s.gather(count, func(i int) int { return offset(i) + a.size/2 }, a.number)
	return samples, imaginary, err
}

// number decodes an element, or one part of a complex one.
func (a *array) number(offset int) float64 {
	size, raw := a.size, a.data[offset:]
	if a.kind == 'c' {
		size /= 2
	}
	word := uint64(raw[0])
	switch size {
	case 2:
		word = uint64(a.order.Uint16(raw))
	case 4:
		word = uint64(a.order.Uint32(raw))
	case 8:
		word = a.order.Uint64(raw)
	}
	switch {
	case a.kind == 'u' || a.kind == 'b':
		return float64(word)
	case a.kind == 'i':
		return float64(int64(word) << (64 - 8*size) >> (64 - 8*size))
	case size == 2:
		return halfFloat(word)
	case size == 4:
		return float64(math.Float32frombits(uint32(word)))
	}
	return math.Float64frombits(word)
}

// halfFloat decodes IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction.
func halfFloat(word uint64) float64 {
	sign, exponent, fraction := 1-2*float64(word>>15), int(word>>10&31), float64(word&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}
