package volcanofmt

import "math"

// untangle moves the spots of a graph without depths until distances on the page
// are close to distances in the graph (stress majorization). A large graph keeps
// its ring, as the work is quadratic.
func (f forest) untangle(spots []spot) {
	const mostVertices, work, edgeLength, far = 1500, 2e7, 90, 6
	n := len(spots)
	if n == 1 || n > mostVertices {
		return
	}
	distances := make([][]float64, n)
	// The iteration magnifies rounding errors. So it starts from rounded numbers,
	// and float64 keeps a CPU from fusing a product with a sum.
	for v := range distances {
		distances[v] = f.distancesFrom(v)
		spots[v].x, spots[v].y = math.Round(16*spots[v].x)/16, math.Round(16*spots[v].y)/16
	}
	for range min(400, max(30, work/(n*n))) {
		for v := range spots {
			var x, y, weights float64
			for w, other := range spots {
				dx, dy, want := spots[v].x-other.x, spots[v].y-other.y, edgeLength*min(distances[v][w], far)
				have := math.Sqrt(float64(dx*dx) + float64(dy*dy))
				// Far vertices only keep apart, so that a long path stays curled up.
				if w == v || distances[v][w] >= far && have >= want {
					continue
				}
				stretch, weight := want/max(have, 1e-9), 1/(want*want)
				x += float64(weight * (other.x + float64(stretch*dx)))
				y += float64(weight * (other.y + float64(stretch*dy)))
				weights += weight
			}
			spots[v].x, spots[v].y = x/weights, y/weights
		}
	}
	low, high := spots[0], spots[0]
	for _, s := range spots {
		low.x, low.y, high.x, high.y = min(low.x, s.x), min(low.y, s.y), max(high.x, s.x), max(high.y, s.y)
	}
	scale := min(1, (panel-2*margin)/max(high.x-low.x, high.y-low.y))
	for v, s := range spots {
		spots[v] = spot{x: panel/2 + scale*(s.x-(low.x+high.x)/2), y: panel/2 + scale*(s.y-(low.y+high.y)/2), radius: max(0.8, min(8, scale*edgeLength/4))}
	}
	for v := range spots { // loops point away from the neighbours
		var dx, dy float64
		for _, arc := range f.c.Vertices[v].Arcs {
			dx, dy = dx+spots[v].x-spots[arc.To].x, dy+spots[v].y-spots[arc.To].y
		}
		spots[v].out = math.Atan2(dy, dx)
	}
}

func (f forest) distancesFrom(start int) []float64 {
	distances := make([]float64, len(f.c.Vertices))
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range f.c.Vertices[queue[0]].Arcs {
			if to := int(arc.To); to != start && distances[to] == 0 {
				distances[to], queue = distances[queue[0]]+1, append(queue, to)
			}
		}
	}
	return distances
}
