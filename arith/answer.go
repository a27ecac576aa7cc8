package arith

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// A Kind says which fields of an [Answer] have a meaning.
type Kind uint8

// The kinds of answer.
const (
	Number      Kind = iota // Value and Acc
	Comparison              // Order
	Integer                 // Residues
	Unsupported             // the case is skipped; Message may say why
	Error                   // the request was refused or the implementation failed; see Message
	Abandoned               // not attempted, because earlier requests of the batch failed
	Whole                   // N
	Digits                  // Text
	Pair                    // Value and Acc, and Second and SecondAcc: a complex number, or two results
)

// An Accuracy places a result against the exact one.
type Accuracy uint8

// The accuracies. NaN, and an infinity that is no overflow, are exact.
const (
	Unstated Accuracy = iota // the implementation does not say
	Below
	Exact
	Above
)

var accuracyNames = [...]string{Unstated: "", Below: "below", Exact: "exact", Above: "above"}

// AccuracyOf converts a [big.Accuracy], or the ternary value that an MPFR
// function returns.
func AccuracyOf[T ~int8 | ~int32 | ~int](sign T) Accuracy {
	switch {
	case sign < 0:
		return Below
	case sign > 0:
		return Above
	}
	return Exact
}

// String returns the accuracy's word in the protocol; Unstated has none.
func (a Accuracy) String() string {
	if int(a) >= len(accuracyNames) {
		return fmt.Sprintf("Accuracy(%d)", uint8(a))
	}
	return accuracyNames[a]
}

// An Order is the outcome of a comparison. The result of a Cmp method of
// math/big converts to it directly.
type Order int8

// The orders.
const (
	Less      Order = -1
	Equal     Order = 0
	Greater   Order = 1
	Unordered Order = 2
)

// String returns the order's word in the protocol.
func (o Order) String() string {
	if o == Unordered {
		return "unordered"
	}
	return strconv.Itoa(int(o))
}

// An Answer is an implementation's reply to one request.
type Answer struct {
	Kind     Kind
	Acc      Accuracy
	Order    Order
	Value    Value
	Residues []uint64
	Message  string
	N        *big.Int
	Text     string // a decimal; see DigitsAnswer
	Flags    Flags  // of a Number, a Pair or a Comparison, if the implementation states them

	Second    Value // of a Pair, such as the imaginary part
	SecondAcc Accuracy
}

// Errorf returns an answer of kind Error.
func Errorf(format string, args ...any) Answer {
	return Answer{Kind: Error, Message: fmt.Sprintf(format, args...)}
}

// String returns the answer's line in the protocol, without the newline.
func (a Answer) String() string { return string(a.Append(nil)) }

// Append appends the answer's line to b.
func (a Answer) Append(b []byte) []byte {
	switch a.Kind {
	case Number:
		b = a.Value.Append(b, Hex)
		if a.Acc != Unstated {
			b = append(append(b, ' '), a.Acc.String()...)
		}
		return a.Flags.appendWord(b)
	case Pair:
		b = a.Second.Append(append(a.Value.Append(b, Hex), ' '), Hex)
		if a.Acc != Unstated && a.SecondAcc != Unstated {
			b = fmt.Append(b, " ", a.Acc, " ", a.SecondAcc)
		}
		return a.Flags.appendWord(b)
	case Comparison:
		return a.Flags.appendWord(append(b, a.Order.String()...))
	case Integer:
		return appendWords(b, a.Residues, ',')
	case Whole:
		return a.N.Append(b, 10)
	case Digits:
		return append(b, a.Text...)
	case Unsupported:
		return append(b, "unsupported"...)
	case Abandoned:
		return append(b, "error abandoned after earlier failures"...)
	default:
		return append(append(b, "error "...), strings.Join(strings.Fields(a.Message), " ")...)
	}
}

// ParseAnswer parses the line that a program sent in reply to r. A decimal is
// rounded by read; any other number is exact.
func ParseAnswer(line string, r Request, read ReadFunc) (Answer, error) {
	fields := strings.Fields(line)
	if len(fields) == 0 {
		return Answer{}, errors.New("empty answer")
	}
	first, rest := fields[0], fields[1:]
	switch first {
	case "unsupported":
		return Answer{Kind: Unsupported, Message: strings.Join(rest, " ")}, nil
	case "error":
		return Answer{Kind: Error, Message: strings.Join(rest, " ")}, nil
	}
	rest, flags, err := cutFlags(rest)
	if err != nil {
		return Answer{}, err
	}
	a, err := parseSuccess(line, first, rest, r, read)
	a.Flags = flags
	return a, err
}

// parseSuccess parses the first word of an answer's line, and the rest but for its flags.
func parseSuccess(line, first string, rest []string, r Request, read ReadFunc) (Answer, error) {
	switch kind := r.Op.Result(); {
	case kind == Pair:
		return parsePair(line, append([]string{first}, rest...), r, read)
	case len(rest) > 1, len(rest) > 0 && kind != Number:
		return Answer{}, fmt.Errorf("too many words in %s", quote(line))
	case kind == Comparison:
		return parseOrder(first)
	case kind == Integer:
		residues, err := r.resultModuli().parseResidues(first)
		return Answer{Kind: Integer, Residues: residues}, err
	case kind == Digits:
		return parseDigits(first)
	case kind == Whole:
		n, err := parseWhole(first)
		return Answer{Kind: Whole, N: n}, err
	}
	value, err := parseResult(first, r.Prec, read)
	if err != nil || len(rest) == 0 {
		return Answer{Value: value}, err
	}
	acc, err := parseAccuracy(rest[0])
	return Answer{Value: value, Acc: acc}, err
}

func parseAccuracy(word string) (Accuracy, error) {
	if acc := slices.Index(accuracyNames[:], strings.ToLower(word)); acc >= 0 {
		return Accuracy(acc), nil
	}
	return Unstated, fmt.Errorf("invalid accuracy %s: want exact, above or below", quote(word))
}

// parsePair parses two values, and then their accuracies if there are any.
func parsePair(line string, words []string, r Request, read ReadFunc) (Answer, error) {
	if len(words) != 2 && len(words) != 4 {
		return Answer{}, fmt.Errorf("invalid answer %s: %v gives two values, and then two accuracies or none", quote(line), r.Op)
	}
	secondPrec := r.Prec
	if r.Op == Frexp || r.Op == Remquo { // an integer, which need not fit the precision
		secondPrec = 64
	}
	a, errs := Answer{Kind: Pair}, [4]error{}
	a.Value, errs[0] = parseResult(words[0], r.Prec, read)
	a.Second, errs[1] = parseResult(words[1], secondPrec, read)
	if len(words) == 4 {
		a.Acc, errs[2] = parseAccuracy(words[2])
		a.SecondAcc, errs[3] = parseAccuracy(words[3])
	}
	return a, cmp.Or(errs[:]...)
}

func parseOrder(word string) (Answer, error) {
	for order := Less; order <= Unordered; order++ {
		if word == order.String() {
			return Answer{Kind: Comparison, Order: order}, nil
		}
	}
	return Answer{}, fmt.Errorf("invalid comparison %s: want -1, 0, 1 or unordered", quote(word))
}

func parseResult(text string, prec uint, read ReadFunc) (Value, error) {
	lit, err := parseNumber(text)
	if err != nil || !lit.IsDecimal && lit.Exp10 == 0 {
		return lit.Value, err
	}
	return read(lit, prec), nil
}
