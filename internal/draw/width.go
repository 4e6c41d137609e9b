package draw

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"
)

func widthOf(text string) int { return uniseg.StringWidth(text) }

// clip returns the longest start of text that fits in the width.
func clip(text string, width int) string {
	for clusters := uniseg.NewGraphemes(text); clusters.Next(); {
		if width -= clusters.Width(); width < 0 {
			from, _ := clusters.Positions()
			return text[:from]
		}
	}
	return text
}

// wrap breaks text at spaces, or within a word that has no line to fit on.
func wrap(text string, width int) []string {
	var lines []string
	for widthOf(text) > width {
		head := clip(text, width)
		if space := strings.LastIndexByte(text[:len(head)+1], ' '); space > len(head)/2 {
			head = text[:space]
		}
		lines, text = append(lines, head), "  "+strings.TrimLeft(text[len(head):], " ")
	}
	return append(lines, text)
}

func inColumns(entries []string, width int) []string {
	const gap = "  "
	widest := 0
	for _, entry := range entries {
		widest = max(widest, widthOf(entry))
	}
	var lines []string
	for row := range slices.Chunk(entries, max(width/(len(gap)+widest), 1)) {
		var line strings.Builder
		for _, entry := range row {
			line.WriteString(gap + entry + strings.Repeat(" ", widest-widthOf(entry)))
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return lines
}
