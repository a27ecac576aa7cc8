package main

import (
	"iter"

	. "github.com/mmcloughlin/avo/operand"
)

// step marks a place where lockstep may turn to another chain.
var step = func() {}

// lockstep emits n independent chains of instructions in turns, a step at a time. A processor
// looks ahead too little to overlap long chains that are emitted one after another.
// The chains must not branch.
func lockstep(n int, chain func(i int)) {
	outer := step
	defer func() { step = outer }()
	resumes := make([]func() (struct{}, bool), n)
	pauses := make([]func(), n)
	for i := range n {
		resumes[i], _ = iter.Pull(func(yield func(struct{}) bool) {
			pauses[i] = func() { yield(struct{}{}) }
			step = pauses[i]
			chain(i)
		})
	}
	for running := true; running; {
		running = false
		for i, resume := range resumes {
			step = pauses[i]
			_, more := resume()
			running = running || more
		}
	}
}

// emit emits an instruction as one step.
func emit(instruction func(...Op), operands ...Op) {
	instruction(operands...)
	step()
}
