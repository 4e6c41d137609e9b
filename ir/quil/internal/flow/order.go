package flow

import (
	"container/heap"
	"slices"
)

// queue is a heap of integers, least first.
type queue []int

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i] < q[j] }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(x any)        { *q = append(*q, x.(int)) }

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// sorted returns the reachable nodes, renumbered so that only the edges that
// close a loop lead backwards. It keeps the written order where it can.
func sorted(nodes []node) []node {
	end := len(nodes) - 1
	closes, waiting := backEdges(nodes)
	waiting[end]++ // It stays last.
	var order []node
	number := make([]int, len(nodes))
	for ready := (queue{0}); len(ready) > 0; {
		n := heap.Pop(&ready).(int)
		number[n], order = len(order), append(order, nodes[n])
		for side, next := range nodes[n].successors() {
			if closes[n][side] {
				continue
			}
			if waiting[next]--; waiting[next] == 0 {
				heap.Push(&ready, next)
			}
		}
	}
	number[end], order = len(order), append(order, nodes[end])
	for i, n := range order {
		order[i].next = [2]int{number[n.next[0]], number[n.next[1]]}
	}
	return order
}

// backEdges searches depth first. It says which edges close a loop, and counts the others into each node.
func backEdges(nodes []node) (closes [][2]bool, entries []int) {
	closes, entries = make([][2]bool, len(nodes)), make([]int, len(nodes))
	tried, isOpen := make([]int, len(nodes)), make([]bool, len(nodes))
	for path := []int{0}; len(path) > 0; {
		n := path[len(path)-1]
		side, successors := tried[n], nodes[n].successors()
		if isOpen[n] = side < len(successors); !isOpen[n] {
			path = path[:len(path)-1]
			continue
		}
		tried[n]++
		next := successors[side]
		if closes[n][side] = isOpen[next]; isOpen[next] {
			continue
		}
		if entries[next]++; entries[next] == 1 {
			path = append(path, next)
		}
	}
	return closes, entries
}

// loopEnds returns, for each sorted node, the last node that jumps back to it,
// or 0. It refuses a loop with two ways in, by Tarjan's test of reducibility.
func loopEnds(nodes []node) ([]int, *Error) {
	before := predecessors(nodes, slices.Repeat([]bool{true}, len(nodes)))
	last, loopOf := make([]int, len(nodes)), make([]int, len(nodes))
	for i := range loopOf {
		loopOf[i] = i
	}
	for head := len(nodes) - 1; head > 0; head-- {
		var inside []int
		for _, from := range before[head] {
			if from >= head {
				last[head], inside = from, append(inside, from)
			}
		}
		for len(inside) > 0 {
			n := find(loopOf, inside[len(inside)-1])
			if inside = inside[:len(inside)-1]; n == head {
				continue
			}
			loopOf[n] = head
			for _, from := range before[n] {
				if from < head {
					return nil, failure(nodes[from].pos, "unsupported",
						"the loop is entered here and also elsewhere, so it cannot be written with while and if")
				}
				inside = append(inside, from)
			}
		}
	}
	return last, nil
}
