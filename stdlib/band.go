package stdlib

import (
	"fmt"
	"math/big"
	"strings"
)

// Band is the half-open range of sequencies [From, To). Its bounds are big
// integers because To reaches 2^n on n qubits. Nothing here changes them.
type Band struct{ From, To *big.Int }

// NewBand returns the band [from, to).
func NewBand(from, to int64) Band { return Band{big.NewInt(from), big.NewInt(to)} }

// ParseBand reads "a:b", two decimal numbers with a < b.
func ParseBand(text string) (Band, error) {
	from, to, _ := strings.Cut(text, ":")
	band := Band{parseBound(from), parseBound(to)}
	if band.From == nil || band.To == nil {
		return Band{}, refuse("band-syntax", "%q is not a band", text).
			WithHint("write two whole numbers, as in 2:5 for the sequencies 2, 3 and 4")
	}
	if err := band.checkOrder(); err != nil {
		return Band{}, err
	}
	return band, nil
}

func parseBound(text string) *big.Int {
	bound, _ := new(big.Int).SetString(strings.TrimSpace(text), 10)
	return bound
}

// String returns the band as [ParseBand] reads it.
func (b Band) String() string { return fmt.Sprintf("%v:%v", b.From, b.To) }

// Check returns an error unless b holds at least one sequency, and only those
// that a register of the given width has.
func (b Band) Check(qubits int) error {
	if err := checkWidth(qubits); err != nil {
		return err
	}
	if err := b.checkOrder(); err != nil {
		return err
	}
	if end := powerOfTwo(qubits); b.To.Cmp(end) > 0 {
		return refuse("band-range", "band %v is past the end: there are %v sequencies", b, end).
			WithHint("the whole range is 0:%v", end)
	}
	return nil
}

func (b Band) checkOrder() error {
	switch {
	case b.From == nil || b.To == nil:
		return refuse("band-empty", "the band lacks a bound")
	case b.From.Sign() < 0 || b.To.Sign() < 0:
		return refuse("band-range", "band %v has a negative bound", b).WithHint("sequencies count from 0")
	case b.From.Cmp(b.To) == 0:
		return refuse("band-empty", "band %v is empty", b).
			WithHint("a band leaves out its upper bound: for that one sequency write %v:%v", b.From, new(big.Int).Add(b.To, big.NewInt(1)))
	case b.From.Cmp(b.To) > 0:
		return refuse("band-reversed", "band %v is reversed", b).WithHint("did you mean %v:%v?", b.To, b.From)
	}
	return nil
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }
