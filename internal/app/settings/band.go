package settings

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func parseTracks(text string) (string, error) {
	if plain(text) == "all" {
		return "", nil
	}
	if slices.ContainsFunc(strings.Split(text, ","), func(name string) bool { return plain(name) == "" }) {
		return "", fmt.Errorf("%q is not a list of parts; give their numbers or names, such as 1,3 or vocal,bass", text)
	}
	return parseText(text)
}

func parseBacking(text string) (string, error) {
	switch style := plain(text); style {
	case "rock", "ballad", "jazz", "waltz":
		return style, nil
	case "none":
		return "", nil
	default:
		return "", fmt.Errorf("%q is not a style of backing; choose rock, ballad, jazz, waltz or none", text)
	}
}

func parseVariation(text string) (*float64, error) {
	if plain(text) == "none" {
		return nil, nil
	}
	amount, ok := decimal(text)
	if !ok || amount > 1 {
		return nil, fmt.Errorf("%q is not an amount of variation; give a number from 0 to 1, such as 0.3, or none", text)
	}
	return &amount, nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(plain(text), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a seed; give a whole number from 0 up", text)
	}
	return seed, nil
}
