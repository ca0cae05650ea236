package export

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math"

	"github.com/robustmoco/robustmoco/examples/internal/safe"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
)

type (
	geoFeature struct {
		Type       string          `json:"type"`
		Properties json.RawMessage `json:"properties"`
		Geometry   json.RawMessage `json:"geometry"`
	}
	geometry[C any] struct {
		Type        string `json:"type"`
		Coordinates C      `json:"coordinates"`
	}
	line = [][2]float64
)

// GeoJSON adds each value as a property of its own, by which a GIS can colour
// the routes. The coordinates must be degrees.
func GeoJSON(w io.Writer, a *answer.Routes) error {
	newRoute := jsonRoutes(a)
	return writeDocument(w, a, "FeatureCollection", "features", func(d answer.Detail) ([]byte, error) {
		values := map[string]float64{}
		for i, name := range a.Names {
			values[name+"_worst"], values[name+"_nominal"] = d.Worst[i], d.Nominal[i]
			if test := d.Tests[i]; test != nil {
				values[name+"_exceeded"] = test.Exceeded
			}
		}
		route, routeErr := safe.Members(newRoute(d))
		flat, flatErr := safe.Members(values)
		shape, shapeErr := marshalWay(d.Way())
		if err := cmp.Or(routeErr, flatErr, shapeErr); err != nil {
			return nil, err
		}
		return safe.Members(geoFeature{"Feature", fmt.Appendf(nil, "{%s,%s}", route, flat), shape})
	})
}

func marshalWay(way line) ([]byte, error) {
	switch parts := cutAtAntimeridian(way); len(parts) {
	case 0: // a line has two points, even if the route has one
		return json.Marshal(geometry[line]{"LineString", line{way[0], way[0]}})
	case 1:
		return json.Marshal(geometry[line]{"LineString", parts[0]})
	default:
		return json.Marshal(geometry[[]line]{"MultiLineString", parts})
	}
}

// cutAtAntimeridian returns the parts of a way on either side of 180°, as RFC 7946
// asks. A step takes the shorter way round.
func cutAtAntimeridian(way line) (parts []line) {
	var part line
	add := func(p [2]float64) {
		if len(part) == 0 || part[len(part)-1] != p {
			part = append(part, p)
		}
	}
	end := func() {
		if len(part) > 1 {
			parts = append(parts, part)
		}
		part = nil
	}
	for i, p := range way {
		if last := way[max(i-1, 0)]; math.Abs(p[0]-last[0]) > 180 {
			edge, lat := math.Copysign(180, last[0]), last[1]
			if before := edge - last[0]; before != 0 {
				lat += (p[1] - last[1]) * before / (before + p[0] + edge)
			}
			add([2]float64{edge, lat})
			end()
			add([2]float64{-edge, lat})
		}
		add(p)
	}
	end()
	return parts
}
