package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
)

// columns are the peers' figures. The last is a two-qubit depth, and the others are two-qubit counts.
var columns = []string{"qiskit2", "qiskit3", "tket", "best", "qiskit3_depth"}

// row is one circuit on one device.
type row struct {
	circuit, device string
	// peers lacks a column where that tool did not finish.
	peers        map[string]int
	count, depth int
	seconds      float64
}

func readTable(path string) ([]row, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	reader := csv.NewReader(file)
	reader.Comma = '\t'
	records, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var rows []row
	for i := 1; i < len(records); i++ {
		r := row{peers: map[string]int{}}
		for k, field := range records[i] {
			switch name := records[0][k]; {
			case name == "circuit":
				r.circuit = field
			case name == "device":
				r.device = field
			case field != "" && slices.Contains(columns, name):
				if r.peers[name], err = strconv.Atoi(field); err != nil {
					return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
				}
			}
		}
		rows = append(rows, r)
	}
	return rows, nil
}

// ratio returns our figure over a peer's. A figure of 0 counts as 1, to keep the mean finite.
func (r *row) ratio(column string) (float64, bool) {
	ours := r.count
	if column == "qiskit3_depth" {
		ours = r.depth
	}
	theirs, ok := r.peers[column]
	return float64(max(ours, 1)) / float64(max(theirs, 1)), ok
}

// geometricMean also returns how many rows have that column.
func geometricMean(rows []row, column string) (mean float64, n int) {
	sum := 0.0
	for _, r := range rows {
		if ratio, ok := r.ratio(column); ok {
			sum, n = sum+math.Log(ratio), n+1
		}
	}
	return math.Exp(sum / float64(n)), n
}

func printLine(out io.Writer, fields ...any) {
	_, _ = fmt.Fprintf(out, "%-32v %7v %7v %7v %7v %7v %8v %7v %7v %13v %7v\n", fields...)
}

func printHeading(out io.Writer, device string, level int) {
	printLine(out, fmt.Sprintf("%s, -O %d", device, level), "walshc", "qiskit2", "qiskit3", "tket", "best", "/qiskit2", "/best", "depth", "qiskit3_depth", "seconds")
}

func (r *row) print(out io.Writer) {
	figure := func(column string) any {
		if n, ok := r.peers[column]; ok {
			return n
		}
		return "-"
	}
	ratio := func(column string) string {
		value, ok := r.ratio(column)
		if !ok {
			return "-"
		}
		return fmt.Sprintf("%.2f", value)
	}
	printLine(out, r.circuit, r.count, figure("qiskit2"), figure("qiskit3"), figure("tket"), figure("best"),
		ratio("qiskit2"), ratio("best"), r.depth, figure("qiskit3_depth"), fmt.Sprintf("%.2f", r.seconds))
}

func printMeans(out io.Writer, rows []row) {
	for _, column := range columns {
		if mean, n := geometricMean(rows, column); n > 0 {
			_, _ = fmt.Fprintf(out, "geometric mean on %s, walshc / %s: %.3f over %d circuits\n", rows[0].device, column, mean, n)
		}
	}
	_, _ = fmt.Fprintln(out)
}
