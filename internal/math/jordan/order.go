package jordan

import (
	"context"
	"math/big"
	"slices"

	"dmpdb/internal/math/intfactor"
	"dmpdb/internal/math/poly"
)

// Order is the multiplicative order of a map, or a multiple of it.
type Order struct {
	Multiple *big.Int
	// Unfactored lists, in ascending order, the divisors of Multiple that
	// could not be split. The order is Multiple divided by a product of
	// primes of these.
	Unfactored []*big.Int
}

// Exact reports whether Multiple is known to be the order itself.
func (o Order) Exact() bool { return len(o.Unfactored) == 0 }

// Order returns the order of an invertible map: the lcm of the orders of its
// eigenvalues, times the least power of p that no Jordan block is longer than.
func (t Type) Order(ctx context.Context) (Order, error) {
	order := Order{Multiple: big.NewInt(1)}
	splitter := intfactor.NewSplitter(intfactor.DefaultBudget)
	unipotent := 1
	for _, part := range t.Parts {
		own, err := eigenvalueOrder(ctx, t.Ring, part.Prime, splitter)
		if err != nil {
			return Order{}, err
		}
		common := new(big.Int).GCD(nil, nil, order.Multiple, own.Multiple)
		order.Multiple.Mul(order.Multiple, common.Quo(own.Multiple, common))
		order.Unfactored = append(order.Unfactored, own.Unfactored...)
		for unipotent < part.Blocks[0] {
			unipotent *= t.Ring.Field().P()
		}
	}
	order.Multiple.Mul(order.Multiple, big.NewInt(int64(unipotent)))
	slices.SortFunc(order.Unfactored, (*big.Int).Cmp)
	order.Unfactored = slices.CompactFunc(order.Unfactored, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
	return order, nil
}

// eigenvalueOrder returns the order of Y modulo prime. It starts from the size
// of the multiplicative group, and splits only the pieces of it that the order
// is seen to need.
func eigenvalueOrder(ctx context.Context, r *poly.Ring, prime poly.Poly, splitter *intfactor.Splitter) (Order, error) {
	pieces := intfactor.Cyclotomic(r.Field().P(), r.Field().Degree()*prime.Deg())
	order := Order{Multiple: big.NewInt(1)}
	for _, piece := range pieces {
		order.Multiple.Mul(order.Multiple, piece)
	}
	for len(pieces) > 0 {
		if err := ctx.Err(); err != nil {
			return Order{}, err
		}
		slices.SortFunc(pieces, (*big.Int).Cmp)
		piece := new(big.Int).GCD(nil, nil, pieces[0], order.Multiple)
		pieces = pieces[1:]
		if piece.BitLen() == 1 {
			continue
		}
		// Every prime of the multiple divides a piece that is still to come, is
		// known to be needed as often as it occurs, or divides an unfactored piece.
		if smaller := new(big.Int).Quo(order.Multiple, piece); r.PowMod(poly.T(), smaller, prime).IsOne() {
			order.Multiple, pieces = smaller, append(pieces, piece)
			continue
		}
		if intfactor.IsPrime(piece) {
			continue
		}
		divisor, err := splitter.Split(ctx, piece)
		switch {
		case err != nil:
			return Order{}, err
		case divisor == nil:
			order.Unfactored = append(order.Unfactored, piece)
		default:
			pieces = append(pieces, divisor, new(big.Int).Quo(piece, divisor))
		}
	}
	return order, nil
}
