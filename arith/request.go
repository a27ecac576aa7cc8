package arith

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// A Request asks for one operation. An implementation must not change it.
type Request struct {
	Op Op

	// For an operation on floating-point numbers.
	Prec uint
	Mode Mode    // also that of RDrop, where NearestEven sends ties up
	Args []Value // each fits Prec; empty for Set; x1 y1 x2 y2 ... for Dot
	Text string  // the literal that Set rounds, which ParseLiteral accepts

	// For an operation on integers in residue form.
	Basis Basis
	X, Y  []uint64 // one residue for each modulus; Y is for RCmp, RDiv and the overflows, and is not zero in RDiv
	K     uint64   // the divisor of RScale or the modulus of RRound, which is not zero; the count of RShift, RDrop or Text

	Further []uint64 // the moduli that RExt or RExtC extends X to: from 1 to MaxModuli words, each at least 2
	N       *big.Int // what RRes converts in place of X: from 0 to P-1; or the int64 of Pown, Rootn, Compoundn and Ldexp
}

// resultModuli returns those of an answer in residue form.
func (r Request) resultModuli() Basis {
	switch r.Op {
	case RExt, RExtC:
		return r.Further
	case RDrop:
		return r.Basis[:uint64(len(r.Basis))-min(r.K, uint64(len(r.Basis)))]
	default:
		return r.Basis
	}
}

// String returns the request's line in the protocol, without the newline.
// The line of a residue request does not name its basis.
func (r Request) String() string { return string(r.Append(nil, Hex)) }

// Append appends the request's line to b, with its numbers in notation n.
// A decimal given to Set stays as it is.
func (r Request) Append(b []byte, n Notation) []byte {
	b = append(b, r.Op.String()...)
	if !r.Op.IsResidue() {
		b = strconv.AppendUint(append(b, ' '), uint64(r.Prec), 10)
		b = append(append(b, ' '), r.Mode.String()...)
	}
	args := r.Args
	for _, kind := range operations[r.Op].operands {
		switch kind {
		case number: // the first stands for all, however many there are
			for ; len(args) > 0; args = args[1:] {
				b = args[0].Append(append(b, ' '), n)
			}
		case literal:
			b = appendLiteral(append(b, ' '), r.Text, n)
		case residuesX:
			b = appendWords(append(b, ' '), r.X, ',')
		case residuesY, divisorY:
			b = appendWords(append(b, ' '), r.Y, ',')
		case dropMode:
			b = append(append(b, ' '), r.Mode.String()...)
		case wordK, divisorK, countK, droppedK:
			b = strconv.AppendUint(append(b, ' '), r.K, 10)
		case wholeN, integerN:
			b = r.N.Append(append(b, ' '), 10)
		case further:
			b = appendWords(append(b, ' '), r.Further, ' ')
		}
	}
	return b
}

func appendLiteral(b []byte, text string, n Notation) []byte {
	if n == Decimal && strings.ContainsAny(text, "xX") {
		if lit, err := ParseLiteral(text); err == nil {
			return lit.Value.Append(b, n)
		}
	}
	return append(b, text...)
}

// ParseRequest parses a request's line. A residue request refers to basis,
// which is nil if none has been named. Arguments are rounded by read.
func ParseRequest(line string, basis Basis, read ReadFunc) (Request, error) {
	fields := strings.Fields(line)
	if len(fields) == 0 {
		return Request{}, errors.New("empty request: want OP PREC MODE ARG")
	}
	op, err := ParseOp(fields[0])
	if err != nil {
		return Request{}, err
	}
	r, args := Request{Op: op}, fields[1:]
	switch {
	case !op.IsResidue():
		args, err = r.parseRounding(args)
	case basis == nil:
		err = fmt.Errorf("%v needs a basis: send basis M1 M2 ... first", op)
	default:
		r.Basis = basis
	}
	kinds := operations[op].operands
	if last := len(kinds) - 1; kinds[last] == further && len(args) > last {
		args = append(args[:last], strings.Join(args[last:], " "))
	}
	if err == nil {
		err = op.checkArity(len(args))
	}
	for i := 0; i < len(args) && err == nil; i++ {
		err = r.parseOperand(kinds[i%len(kinds)], args[i], read)
	}
	if err == nil {
		err = r.CheckLimits()
	}
	if err != nil {
		return Request{}, err
	}
	return r, nil
}

// parseRounding reads the precision and the mode, and returns the fields after them.
func (r *Request) parseRounding(fields []string) (rest []string, err error) {
	if len(fields) < 2 {
		return nil, fmt.Errorf("%v lacks a precision or a mode: want %[1]v PREC MODE ARG", r.Op)
	}
	prec, err := strconv.ParseUint(fields[0], 10, 32)
	if err != nil || prec < MinPrec || prec > MaxPrec {
		return nil, fmt.Errorf("invalid precision %s: want %d to %d bits", quote(fields[0]), MinPrec, MaxPrec)
	}
	r.Prec = uint(prec)
	r.Mode, err = ParseMode(fields[1])
	return fields[2:], err
}

// parseOperand reads text into the field that holds its kind of operand.
func (r *Request) parseOperand(kind operand, text string, read ReadFunc) (err error) {
	switch kind {
	case number:
		var lit Literal
		if lit, err = parseNumber(text); err == nil {
			r.Args = append(r.Args, read(lit, r.Prec))
		}
	case literal:
		r.Text = text
		_, err = ParseLiteral(text)
	case residuesX:
		r.X, err = r.Basis.parseResidues(text)
	case residuesY, divisorY:
		r.Y, err = r.Basis.parseResidues(text)
	case dropMode:
		if r.Mode, err = ParseMode(text); err != nil || r.Mode != Down && r.Mode != NearestEven {
			return fmt.Errorf("invalid mode %s for %v: want D for down, or N for nearest", quote(text), r.Op)
		}
	case droppedK:
		if r.K, err = strconv.ParseUint(text, 10, 64); err != nil {
			return fmt.Errorf("invalid argument %s to %v: want a number of moduli", quote(text), r.Op)
		}
		return r.Basis.checkDrop(r.K)
	case wordK, divisorK:
		if r.K, err = strconv.ParseUint(text, 10, 64); err != nil {
			return fmt.Errorf("invalid argument %s to %v: want a whole number below 2^64", quote(text), r.Op)
		}
	case countK:
		if r.K, err = strconv.ParseUint(text, 10, 64); err != nil || r.K > MaxDigits {
			return fmt.Errorf("invalid argument %s to %v: want from 0 to %d digits", quote(text), r.Op, MaxDigits)
		}
	case wholeN:
		if r.N, err = parseWhole(text); err == nil && (r.N.Sign() < 0 || r.N.Cmp(r.Basis.product()) >= 0) {
			return fmt.Errorf("invalid argument %s to %v: want from 0 to one less than the product of the moduli", quote(text), r.Op)
		}
	case integerN:
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil {
			return fmt.Errorf("invalid argument %s to %v: want a whole number of 64 bits, in decimal", quote(text), r.Op)
		}
		r.N = big.NewInt(n)
	case further:
		r.Further, err = parseFurther(text)
	}
	if err == nil && r.Op == RRound && kind == divisorK && r.K == 0 {
		return errors.New("rround cannot round to the modulus 0")
	}
	if err == nil && (kind == divisorK && r.K == 0 || kind == divisorY && allZero(r.Y)) {
		return fmt.Errorf("%v by %s: division by zero", r.Op, quote(text))
	}
	return err
}

func allZero(words []uint64) bool {
	for _, w := range words {
		if w != 0 {
			return false
		}
	}
	return true
}
