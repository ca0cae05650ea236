package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/examples/internal/command"
	"github.com/robustmoco/robustmoco/examples/robustroute/internal/answer"
	"github.com/robustmoco/robustmoco/shortestpath/netfile"
)

// setRule takes the argument of -choose.
func (c *config) setRule(text string) (err error) {
	name, argument, hasArgument := strings.Cut(text, ":")
	c.choose, c.weights = answer.Rule{Name: name}, command.NewValues("choose "+name, command.ParseAmount)
	switch {
	case (name == "knee" || name == "ideal") && !hasArgument:
	case name == "spread" && hasArgument:
		if c.choose.Count, err = command.ParseCount(argument); err == nil && c.choose.Count == 0 {
			err = errors.New("the count must be at least 1")
		}
	case name == "weights" && hasArgument:
		if err = c.weights.Set(argument); err == nil && slices.Max(c.weights.Numbers) == 0 {
			err = errors.New("one weight must be above 0")
		}
	default:
		err = errors.New("want knee, ideal, weights:VALUES (such as weights:2,1) or spread:COUNT (such as spread:5)")
	}
	return err
}

// setColumns takes an argument of -columns.
func (c *config) setColumns(text string) error {
	if c.read.Columns == nil {
		c.read.Columns = map[string]string{}
	}
	for item := range strings.SplitSeq(text, ",") {
		key, column, ok := strings.Cut(item, "=")
		if key = strings.TrimSpace(key); !ok || key == "" || strings.TrimSpace(column) == "" {
			return errors.New("want pairs such as from=origin,to=2,time_dev=delay")
		} else if _, ok := c.read.Columns[key]; ok {
			return fmt.Errorf("%s is given twice", key)
		}
		c.read.Columns[key] = column
	}
	return nil
}

func parseCoordinates(text string) (netfile.Coordinates, error) {
	if kind, ok := map[string]netfile.Coordinates{"degrees": netfile.Degrees, "planar": netfile.Planar}[text]; ok {
		return kind, nil
	}
	return 0, errors.New("want degrees or planar")
}

func parseRadius(text string) (float64, error) {
	x, err := command.ParseNumber(strings.TrimSuffix(text, "m"))
	if err != nil || x <= 0 || math.IsInf(x, 0) {
		return 0, errors.New("want a distance above 0, in metres")
	}
	return x, nil
}

// parseVehicle reads pairs such as weight=26,height=3.6.
func parseVehicle(text string) (*netfile.Vehicle, error) {
	v := new(netfile.Vehicle)
	measures := map[string]*float64{"weight": &v.Weight, "axle": &v.Axle, "height": &v.Height, "width": &v.Width, "length": &v.Length}
	for item := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(strings.TrimSpace(item), "=")
		unit, most := "m", 100.0
		if name == "weight" || name == "axle" {
			unit, most = "t", 1000
		}
		x, err := command.ParseAmount(strings.TrimSpace(strings.TrimSuffix(value, unit)))
		if measures[name] == nil || *measures[name] != 0 || err != nil || x == 0 || x > most {
			return nil, errors.New("want tonnes and metres, each once, such as weight=26,axle=11.5,height=3.6,width=2.55,length=10")
		}
		*measures[name] = x
	}
	return v, nil
}
