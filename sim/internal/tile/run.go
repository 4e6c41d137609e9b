package tile

import (
	"context"

	"github.com/walshc-project/walshc/sim/internal/kernel"
	"github.com/walshc-project/walshc/sim/internal/simd"
)

const (
	// A job has several tiles, so that each can be fetched during the one before,
	mostJobTiles = 16
	// but not so many that a worker gets fewer jobs than this.
	jobsPerWorker = 8
)

// workspace is what one worker writes to.
type workspace struct {
	tile  []float64
	ahead simd.Ahead
}

// run takes every tile through a prepared stage.
func (s *stage) run(ctx context.Context) {
	tiles := len(s.amplitudes) >> count(s.inside)
	workers := kernel.Workers(tiles)
	for len(s.workspaces) < workers {
		s.workspaces = append(s.workspaces, &workspace{tile: make([]float64, 2<<count(s.inside))})
	}
	if tiles == 1 {
		s.runTiles(s.workspaces[0], 0, 1)
		return
	}
	length := min(max(tiles/(workers*jobsPerWorker), 1), mostJobTiles)
	kernel.Share(ctx, workers, (tiles+length-1)/length, func(worker, job int) {
		s.runTiles(s.workspaces[worker], job*length, min(tiles, (job+1)*length))
	})
}

func (s *stage) runTiles(w *workspace, first, end int) {
	for number := first; number < end; number++ {
		start := kernel.Spread(number, s.inside)
		w.ahead = simd.NewAhead(s.amplitudes[start:], 0)
		if number+1 < end {
			w.ahead = simd.NewAhead(s.amplitudes[kernel.Spread(number+1, s.inside):], s.inside)
		}
		s.runTile(w, start)
	}
}

func (s *stage) runTile(w *workspace, start int) {
	state := simd.Floats(s.amplitudes[start:])
	s.kernels.Gather(w.tile, state, &s.gather)
	for i := range s.passes {
		p := &s.passes[i]
		if start&p.controls != p.ones {
			continue
		}
		matrix := 0
		for _, by := range p.selectors {
			matrix += start >> by.bit & 1 * by.stride
		}
		p.kernel(w.tile[p.start:], p.table[matrix:], &p.walk, &w.ahead)
	}
	s.kernels.Scatter(w.tile, state, &s.scatter)
}
